// Which plan a product takes. The choice never changes a result.
//
// Each plan has first guesses at its costs. Once enough work has been done to repay it, the plans
// that have a chance are timed on this CPU, and their guesses are scaled by what was measured.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

// Of a product: m x k times k x n.
struct Shape {
  double m, k, n;
};

// The expected nanoseconds of a product of that shape.
double plan_cost(const Plan& plan, Shape shape);
template <class PlanOnBits>
double bit_term_cost(const PlanOnBits& plan) {
  return plan.term_cost * plan.record->slowness;
}

// The sound plan of least cost among those whose first guess is below `rival`, or null.
const Plan* best_plan(const WordProducts& products, Shape shape, double rival);
// The same over GF(marks + 1), for work of that many multiply-adds. A kernel may have no plan for
// strips.
const BitPlan& best_bit_plan(const Kernel& kernel, double terms, Index marks = 1);
const StripPlan* best_strip_plan(const Kernel& kernel, double terms);

// The nanoseconds of one multiply-add in a large product, by the best plan.
double least_term_cost(const WordProducts& products);

// The nanoseconds that this process has spent on timing.
double time_spent_timing();

}  // namespace rpm
