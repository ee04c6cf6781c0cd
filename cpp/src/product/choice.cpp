#include "product/choice.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <functional>
#include <stdexcept>

#include "product/product.hpp"
#include "product/self_check.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/layout.hpp"
#include "tuning/kernels.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<double> timing_spent{0};
std::atomic<bool> is_timing{false};
thread_local double untimed_work = 0;  // of this thread's products since it last timed any plan

double since(Clock::time_point start) {
  return std::chrono::duration<double, std::nano>(Clock::now() - start).count();
}

// The right to time plans, which one thread has at a time. The others go on with what is known.
class Stopwatch {
 public:
  explicit Stopwatch(double work) {
    untimed_work += work;
    if (untimed_work >= tuning::kWorthTiming) {
      untimed_work = 0;
      is_mine_ = !is_timing.exchange(true);
    }
  }
  ~Stopwatch() {
    if (is_mine_) {
      is_timing = false;
    }
  }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

  explicit operator bool() const { return is_mine_; }

  // A plan to time, and what `run` is expected to take.
  struct Trial {
    Record* record;
    double cost;
    std::function<void()> run;
    double least = INFINITY;
  };

  // Sets each record from its best time. The trials take turns, so that a slow spell of the
  // machine slows them all.
  static void measure(std::vector<Trial>& trials) {
    const Alone alone;
    for (int k = 0; k < tuning::kTimings; ++k) {
      for (Trial& trial : trials) {
        if (timing_spent < tuning::kTimingBudget) {
          const Clock::time_point start = Clock::now();
          trial.run();
          const double time = since(start);
          timing_spent = timing_spent + time;
          trial.least = std::min(trial.least, time);
          // The first run also fills the caches, and may start the BLAS.
          trial.record->slowness =
              k == 0 ? trial.record->slowness.load() : trial.least / trial.cost;
        }
      }
    }
    for (const Trial& trial : trials) {
      trial.record->timed = true;
    }
  }

 private:
  bool is_mine_ = false;
};

double guessed_cost(const Plan& plan, Shape s) {
  const double reductions = std::ceil(s.k / static_cast<double>(plan.max_depth));
  const auto unit = static_cast<double>(plan.col_unit);
  const double cols =
      plan.calls_blas ? s.n + tuning::kBlasSpareLines : std::ceil(s.n / unit) * unit;
  const double spare =
      plan.calls_blas ? tuning::kBlasSpareLines : static_cast<double>(plan.tile_rows) / 2;
  return tuning::kPackedStartCost + tuning::kRightRowCost * s.k + tuning::kLeftRowCost * s.m +
         (s.m + spare) * cols * s.k * plan.term_cost + s.m * cols * reductions * plan.reduce_cost +
         ((s.m + s.n) * plan.pack_cost + s.m * plan.scale_cost) * s.k;
}

// With a cap on memory, the BLAS may be refused where no other plan is.
bool is_usable(const Plan& plan, const WordProducts& products) {
  const auto is_own = [](const Plan& other) { return !other.calls_blas && !other.record->broken; };
  return !(plan.calls_blas && std::any_of(products.plans.begin(), products.plans.end(), is_own) &&
           memory_is_capped()) &&
         is_sound(plan);
}

// Times plans for one prime on products of matrices of ones.
void time_together(const std::vector<const Plan*>& plans) {
  constexpr Index kDepth = 256;
  std::vector<std::array<Index, 3>> shapes;
  Index most_rows = 0;
  Index most_cols = 0;
  for (const Plan* plan : plans) {
    const Index depth = std::min(plan->max_depth, kDepth);
    const double area = tuning::kTimedCost / plan->term_cost / static_cast<double>(depth);
    const Index unit = plan->calls_blas ? 96 : std::max<Index>(plan->tile_cols, 24);
    const Index cols = std::max<Index>(static_cast<Index>(std::sqrt(area)) / unit, 1) * unit;
    const Index rows = std::max<Index>(static_cast<Index>(area) / cols / 24, 3) * 24;
    shapes.push_back({rows, depth, cols});
    most_rows = std::max(most_rows, rows);
    most_cols = std::max(most_cols, cols);
  }
  const Index bytes = plans[0]->word_bytes;
  const ScratchWindow a(8 * bytes, most_rows, kDepth);
  const ScratchWindow b(8 * bytes, kDepth, most_cols);
  const ScratchWindow c(8 * bytes, most_rows, most_cols);
  for (const Window& x : std::array<Window, 3>{a, b, c}) {
    std::memset(x.data, 0, x.rows * x.stride);
    for (Index t = 0; t < x.rows * x.stride; t += bytes) {
      x.data[t] = 1;
    }
  }
  std::vector<Stopwatch::Trial> trials;
  for (std::size_t t = 0; t < plans.size(); ++t) {
    const Plan& plan = *plans[t];
    const auto [m, k, n] = shapes[t];
    const Shape shape{static_cast<double>(m), static_cast<double>(k), static_cast<double>(n)};
    const double handicap = plan.calls_blas ? tuning::kBlasHandicap : 1;
    trials.push_back({plan.record, guessed_cost(plan, shape) / handicap,
                      [&plan, x = c.sub(0, 0, m, n), y = a.sub(0, 0, m, k), z = b.sub(0, 0, k, n)] {
                        packed_submul(plan, x, y, z);
                      }});
  }
  Stopwatch::measure(trials);
}

// The guesses for our own plans are all off by about the same factor. That for the BLAS may be far
// off, so its best plan is always timed. Plans that are not timed take the factor of the best.
void time_plans(const WordProducts& products) {
  constexpr Shape kLarge{512, 512, 512};
  std::array<const Plan*, 2> best{};  // of our own, and of the BLAS
  for (const Plan& plan : products.plans) {
    const Plan*& known = best[plan.calls_blas ? 1 : 0];
    known = known == nullptr || guessed_cost(plan, kLarge) < guessed_cost(*known, kLarge) ? &plan
                                                                                          : known;
  }
  std::vector<const Plan*> hopeful;
  std::vector<const Plan*> hopeless;
  for (const Plan& plan : products.plans) {
    const Plan& first = *best[plan.calls_blas ? 1 : 0];
    const double limit = plan.calls_blas ? 1 : tuning::kHopelessRatio;
    if (plan.record->timed) {
      continue;
    }
    if (guessed_cost(plan, kLarge) > limit * guessed_cost(first, kLarge)) {
      hopeless.push_back(&plan);
    } else if (is_usable(plan, products)) {
      hopeful.push_back(&plan);
    }
  }
  if (!hopeful.empty()) {
    time_together(hopeful);
  }
  for (const Plan* plan : hopeless) {
    plan->record->slowness = best[plan->calls_blas ? 1 : 0]->record->slowness.load();
  }
}

// The words of each operand of a trial on bits.
constexpr Index kTrialWords = 256 * BitPlan::kMostWords;

Stopwatch::Trial trial_of(const BitPlan& plan, std::uint64_t* words) {
  constexpr Index kWords = BitPlan::kMostWords;
  const Index rows = kTrialWords / kWords / plan.marks;
  return {plan.record, plan.term_cost * static_cast<double>(rows * rows * 64 * kWords),
          [&plan, words, rows] {
            plan.multiply(words, words + kTrialWords, words + 2 * kTrialWords, rows, rows / 64,
                          kWords);
          }};
}

// Tables are made once for many bands, so they are left out. Any bytes will do for them.
Stopwatch::Trial trial_of(const StripPlan& plan, std::uint64_t* words) {
  constexpr Index kWords = kTrialWords / BitStrip::kRows;
  constexpr Index kRows = 256;
  return {plan.record, plan.term_cost * BitStrip::kRows * kRows * 64 * kWords, [&plan, words] {
            std::array<Index, kWords> depths;
            depths.fill(plan.depth_of(kRows));
            plan.multiply(reinterpret_cast<BitStrip*>(words),
                          reinterpret_cast<BitStrip*>(words + kTrialWords), words + 2 * kTrialWords,
                          0, depths.data(), kWords);
          }};
}

template <class PlanOnBits>
void time_plans(const Kernel& kernel, const PlanOnBits* Group::*kind) {
  const Scratch memory(3 * kTrialWords * 8);
  auto* const words = memory.as<std::uint64_t>();
  std::generate_n(words, 3 * kTrialWords,
                  [x = std::uint64_t{1}]() mutable { return x *= 0x9e3779b97f4a7c15; });
  std::vector<Stopwatch::Trial> trials;
  for (const Group* group : kernel.groups) {
    const PlanOnBits* const plan = group->*kind;
    if (plan != nullptr && !plan->record->timed && is_sound(*plan)) {
      trials.push_back(trial_of(*plan, words));
    }
  }
  Stopwatch::measure(trials);
}

template <class PlanOnBits>
const PlanOnBits* best_on_bits(const Kernel& kernel, const PlanOnBits* Group::*kind, double terms) {
  const auto choose = [&] {
    const PlanOnBits* best = nullptr;
    for (const Group* group : kernel.groups) {
      const PlanOnBits* const plan = group->*kind;
      if (plan != nullptr && (best == nullptr || bit_term_cost(*plan) < bit_term_cost(*best)) &&
          is_sound(*plan)) {
        best = plan;
      }
    }
    return best;
  };
  const PlanOnBits* const best = choose();
  if (best != nullptr && !best->record->timed) {
    if (const Stopwatch stopwatch(terms * bit_term_cost(*best)); stopwatch) {
      time_plans(kernel, kind);
      return choose();
    }
  }
  return best;
}

}  // namespace

double plan_cost(const Plan& plan, Shape shape) {
  return guessed_cost(plan, shape) * plan.record->slowness.load(std::memory_order_relaxed);
}

const Plan* best_plan(const WordProducts& products, Shape shape, double rival) {
  const auto choose = [&]() -> std::pair<const Plan*, double> {
    for (double floor = 0;;) {  // plans up to that cost have proved unusable
      std::pair<const Plan*, double> best{nullptr, INFINITY};
      for (const Plan& plan : products.plans) {
        // The rival is never timed, so it is compared with the guess: a slow CPU slows both.
        const double guess = guessed_cost(plan, shape);
        const double cost = guess * plan.record->slowness.load(std::memory_order_relaxed);
        if (guess < rival && floor < cost && cost < best.second) {
          best = {&plan, cost};
        }
      }
      if (best.first == nullptr || is_usable(*best.first, products)) {
        return best;
      }
      floor = best.second;
    }
  };
  const auto [plan, cost] = choose();
  if (plan != nullptr && !plan->record->timed) {
    if (const Stopwatch stopwatch(cost); stopwatch) {
      time_plans(products);
      return choose().first;
    }
  }
  return plan;
}

const BitPlan& best_bit_plan(const Kernel& kernel, double terms, Index marks) {
  const BitPlan* const best =
      best_on_bits(kernel, marks == 1 ? &Group::bits : &Group::trits, terms);
  if (best == nullptr) {
    throw std::runtime_error("no matrix product on bits passes its check on this CPU");
  }
  return *best;
}

const StripPlan* best_strip_plan(const Kernel& kernel, double terms) {
  return best_on_bits(kernel, &Group::strips, terms);
}

double least_term_cost(const WordProducts& products) {
  double least = products.by_rows.term_cost;
  for (const Plan& plan : products.plans) {
    const double cost = plan.term_cost + plan.reduce_cost / static_cast<double>(plan.max_depth);
    least = plan.record->broken ? least : std::min(least, cost * plan.record->slowness);
  }
  return least;
}

double time_spent_timing() { return timing_spent; }

}  // namespace rpm
