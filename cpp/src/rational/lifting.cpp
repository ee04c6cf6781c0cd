#include "rational/lifting.hpp"

#include <algorithm>
#include <numeric>

#include "fields/field.hpp"
#include "kernels/kernel.hpp"

namespace rpm {
namespace {

constexpr Index kPanel = DigitKernel::kPanel;
static_assert(kNarrowPrimes / 2 <= DigitKernel::kLargestDigit);

// The overflow bound. A digit of the residual is a sum of products of two digits, each at most
// 2^44. It takes at most kMostTerms of them from A between two carries, or n <= kMostTerms in one
// step, and kLongestFactor from the right-hand side: less than 2^62 in all, carries included.
constexpr Index kMostTerms = Index{1} << 17;

template <class T>
void resize(std::vector<T>& values, Index count) {
  if (static_cast<std::size_t>(count) > values.capacity()) {
    require_memory(2 * static_cast<double>(count) * sizeof(T));
  }
  values.resize(count);
}

// The transpose of minus the inverse of an invertible matrix, from its elimination.
Matrix minus_transposed_inverse(const ModularElimination& image) {
  const Index n = image.pivots.rank;
  std::vector<Index> rows(n);
  std::vector<Index> cols(n);
  std::iota(rows.begin(), rows.end(), n);
  Matrix x = take(image.factors, rows, rows, Part::kLower);  // the identity
  negate(x);
  solve_triangular(x, image.factors, Side::kLeft, Part::kUpper);
  solve_triangular(x, image.factors, Side::kRight, Part::kLower);
  for (Index k = 0; k < n; ++k) {
    rows[image.pivots.cols[k]] = k;
    cols[image.pivots.rows[k]] = k;
  }
  return transpose(take(x, rows, cols));
}

}  // namespace

LiftingSystem::LiftingSystem(const IntegerMatrix& a, const ModularElimination& image, Meter& meter)
    : modulus_(image.prime),
      radix_(image.prime),
      m_(a.rows()),
      n_(a.cols()),
      length_(radix_.digits_for(a.bits())),
      minus_inverse_(minus_transposed_inverse(image)) {
  if (n_ > kMostTerms) {
    throw OutOfMemory(static_cast<double>(n_) * static_cast<double>(n_) * sizeof(fmpq));
  }
  resize(panels_, (length_ * m_ + kPanel - 1) / kPanel);
  std::vector<Digit> digits;
  for (Index i = 0; i < m_; ++i) {
    for (Index j = 0; j < n_; ++j) {
      radix_.split(digits, a.at(i, j), meter);
      for (std::size_t u = 0, place = i; u < digits.size(); ++u, place += m_) {
        std::vector<float>& panel = panels_[place / kPanel];
        if (panel.empty()) {
          meter.pass(n_ * kPanel / 2);
          panel.resize(n_ * kPanel);
        }
        panel[j * kPanel + place % kPanel] = static_cast<float>(digits[u]);
      }
    }
    checkpoint(5 * static_cast<double>(n_));
  }
}

Lifting::Lifting(LiftingSystem& system, const IntegerMatrix& sides, Index first, Index count,
                 const fmpz* scale, Meter& meter)
    : system_(system),
      count_(count),
      side_length_(system.radix_.digits_for(sides.bits(first, count))),
      // One digit more than A has takes the carries, and a panel may reach past the end.
      width_((system.length_ + 1) * system.m_ + kPanel),
      stride_(2 * width_) {
  const Index m = system.m_;
  system.radix_.split(scale_, scale, meter);
  resize(sides_, side_length_ * count * m);
  resize(residuals_, count * stride_);
  resize(digits_, count * system.n_);
  std::vector<Digit> digits;
  for (Index t = 0; t < count; ++t) {
    for (Index i = 0; i < m; ++i) {
      system.radix_.split(digits, sides.at(first + t, i), meter);
      for (std::size_t u = 0; u < digits.size(); ++u) {
        sides_[(u * count + t) * m + i] = digits[u];
      }
    }
    checkpoint(5 * static_cast<double>(m));
  }
}

bool Lifting::step() {
  if (uncarried_terms_ + system_.n_ > kMostTerms) {
    carry();
  }
  uncarried_terms_ += system_.n_;
  add_next_digits_of_sides();
  find_digits();
  subtract_product();
  ++steps_;
  checkpoint(tuning::kLiftEntryCost * static_cast<double>(count_ * system_.m_));
  return divide_by_p();
}

// The right-hand sides enter the residual one digit a step, multiplied by the scale on the way.
void Lifting::add_next_digits_of_sides() {
  const Index m = system_.m_;
  const Index first = std::max<Index>(steps_ + 1 - static_cast<Index>(scale_.size()), 0);
  for (Index u = first; u < std::min(steps_ + 1, side_length_); ++u) {
    const std::int64_t factor = scale_[steps_ - u];
    for (Index t = 0; t < count_; ++t) {
      std::int64_t* const low = residual(t);
      const Digit* const side = &sides_[(u * count_ + t) * m];
      for (Index i = 0; i < m; ++i) {
        low[i] += factor * side[i];
      }
    }
    checkpoint(static_cast<double>(count_ * m));
  }
}

void Lifting::find_digits() {
  const Index n = system_.n_;
  const Modulus modulus = system_.modulus_;
  const Field& field = field_of(system_.minus_inverse_);
  const ScratchWindow residues(field, count_, n);
  const ScratchWindow found(field, count_, n);
  const std::uint64_t positive = modulus.p << 40;  // a multiple of p from 2^62 to 2^63
  for (Index t = 0; t < count_; ++t) {
    std::transform(residual(t), residual(t) + n, residues.at<std::uint32_t>(t),
                   [=](std::int64_t x) { return modulus.reduce(x + positive); });
  }
  field.clear(found);
  field.submul(found, residues, whole(system_.minus_inverse_));
  resize(solution_, (steps_ + 1) * count_ * n);
  const auto p = static_cast<Digit>(modulus.p);
  for (Index t = 0; t < count_; ++t) {
    const Digit* const from = found.at<Digit>(t);
    Digit* const to = &solution_[(steps_ * count_ + t) * n];
    std::transform(from, from + n, to, [p](Digit x) { return x > p / 2 ? x - p : x; });
    std::copy_n(to, n, &digits_[t * n]);
  }
}

void Lifting::subtract_product() {
  const auto submul = usable_kernels()[kernel_in_use()]->digits.submul;
  const auto& panels = system_.panels_;
  const double cost =
      tuning::kLiftBatchTermCost * static_cast<double>(count_ * system_.n_ * kPanel);
  parallel_rows(static_cast<Index>(panels.size()), cost, [&](Index k) {
    if (!panels[k].empty()) {
      submul(residual(0) + k * kPanel, stride_, digits_.data(), panels[k].data(), count_,
             system_.n_);
    }
  });
}

// Multiplying by 1 / p modulo 2^64 gives the quotient if p divides, and else nothing as small.
bool Lifting::divide_by_p() {
  const Index m = system_.m_;
  const std::uint64_t inverse = system_.modulus_.word_inverse;
  const std::uint64_t largest = system_.modulus_.reciprocal / 2;
  bool divides = true;
  for (Index t = 0; t < count_; ++t) {
    std::int64_t* const low = residual(t);
    for (Index i = 0; i < m; ++i) {
      const std::uint64_t quotient = static_cast<std::uint64_t>(low[i]) * inverse;
      divides &= quotient + largest <= 2 * largest;
      low[m + i] = static_cast<std::int64_t>(static_cast<std::uint64_t>(low[m + i]) + quotient);
    }
  }
  offset_ += m;
  if (offset_ > width_) {
    for (Index t = 0; t < count_; ++t) {
      std::int64_t* const start = &residuals_[t * stride_];
      std::fill(std::copy(start + offset_, start + stride_, start), start + stride_, 0);
    }
    offset_ = 0;
  }
  return divides;
}

// Each digit keeps its remainder modulo p and passes on the rest, which is below 2^41.
void Lifting::carry() {
  const auto p = static_cast<std::int64_t>(system_.modulus_.p);
  const Index m = system_.m_;
  for (Index t = 0; t < count_; ++t) {
    std::int64_t* const digits = residual(t);
    for (Index k = 0; k < system_.length_ * m; ++k) {
      digits[k + m] += digits[k] / p;
      digits[k] %= p;
    }
    checkpoint(5 * static_cast<double>(width_));
  }
  uncarried_terms_ = 0;
}

void Lifting::get(fmpz* to, Index t, Index j, Meter& meter) {
  const Index n = system_.n_;
  system_.radix_.join(to, &solution_[t * n + j], steps_, count_ * n, meter);
}

}  // namespace rpm
