#include "rational/systems.hpp"

#include <cmath>
#include <stdexcept>

#include "rational/method.hpp"

namespace rpm {

SystemSize SystemSize::of(const IntegerMatrix& a, const IntegerMatrix& sides) {
  const auto n = static_cast<double>(a.cols());
  const auto entry_bits = static_cast<double>(a.bits());
  const auto side_bits = static_cast<double>(sides.bits());
  const double minor_bits = n * (entry_bits + std::log2(n + 1) / 2) + side_bits;
  return {a.rows(), a.cols(), sides.rows(), entry_bits, side_bits, minor_bits};
}

double SystemSize::cost() const { return cheapest(kSolveMethods, *this).cost(*this); }

bool solve_systems(Solutions& x, const Systems& systems, Meter& meter, const SolveMethod* method) {
  return (method != nullptr ? *method : cheapest(kSolveMethods, systems.size))
      .run(x, systems, meter);
}

void refuse_singular() { throw std::invalid_argument("the top square of the matrix is singular"); }

}  // namespace rpm
