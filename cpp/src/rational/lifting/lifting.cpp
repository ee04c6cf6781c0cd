#include "rational/lifting/lifting.hpp"

#include <algorithm>
#include <numeric>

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

// Minus the inverse of an invertible matrix, with its rows and columns in the order of the pivots.
Matrix minus_inverse(const ModularElimination& image) {
  std::vector<Index> beyond(image.pivots.rank);
  std::iota(beyond.begin(), beyond.end(), image.pivots.rank);
  Matrix x = take(image.factors, beyond, beyond, Part::kLower);  // the identity
  negate(x);
  solve_triangular(x, image.factors, Side::kLeft, Part::kUpper);
  solve_triangular(x, image.factors, Side::kRight, Part::kLower);
  return x;
}

// The residue from -p/2 to p/2 of a number below 2^62 in size.
inline Digit centred(std::int64_t x, const Modulus& modulus) {
  const std::uint64_t half = modulus.p / 2;
  const std::uint64_t positive = modulus.p << 40;  // a multiple of p from 2^62 to 2^63
  return static_cast<Digit>(modulus.reduce(x + positive + half) - half);
}

}  // namespace

DigitMatrix::DigitMatrix(Index rows, Index cols) : rows_(rows) {
  resize(panels_, (cols + kPanel - 1) / kPanel);
}

void DigitMatrix::set(Index i, Index j, Digit digit, Meter& meter) {
  std::vector<float>& panel = panels_[j / kPanel];
  if (panel.empty()) {
    meter.pass(rows_ * kPanel / 2);
    panel.resize(rows_ * kPanel);
  }
  panel[i * kPanel + j % kPanel] = static_cast<float>(digit);
}

void DigitMatrix::submul(std::int64_t* c, Index c_stride, const double* a, Index count) const {
  const auto submul = current_kernel().routines->digits.submul;
  const double cost = tuning::kLiftBatchTermCost * static_cast<double>(count * rows_ * kPanel);
  parallel_rows(static_cast<Index>(panels_.size()), cost, [&](Index k) {
    if (!panels_[k].empty()) {
      submul(c + k * kPanel, c_stride, a, panels_[k].data(), count, rows_);
    }
  });
}

LiftingSystem::LiftingSystem(const IntegerMatrix& a, const ModularElimination& image, Meter& meter)
    : modulus_(image.prime),
      radix_(image.prime),
      m_(a.rows()),
      n_(a.cols()),
      length_(radix_.digits_for(a.bits())),
      minus_inverse_(n_, n_),
      digits_(n_, length_ * m_) {
  if (n_ > kMostTerms) {
    throw OutOfMemory(static_cast<double>(n_) * static_cast<double>(n_) * sizeof(fmpq));
  }
  const Matrix inverse = minus_inverse(image);
  std::vector<Digit> digits;
  for (Index i = 0; i < m_; ++i) {
    for (Index j = 0; j < n_; ++j) {
      radix_.split(digits, a.at(i, j), meter);
      for (std::size_t u = 0; u < digits.size(); ++u) {
        digits_.set(j, static_cast<Index>(u) * m_ + i, digits[u], meter);
      }
    }
    for (Index j = 0; j < n_ && i < n_; ++j) {
      minus_inverse_.set(image.pivots.rows[j], image.pivots.cols[i],
                         centred(whole(inverse).at<std::uint32_t>(i)[j], modulus_), meter);
    }
    checkpoint(10 * static_cast<double>(n_));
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
  resize(sums_, count * (system.n_ + kPanel));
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
  system_.digits_.submul(residual(0), stride_, digits_.data(), count_);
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
  const auto reduce = [&](std::int64_t x) { return centred(x, modulus); };
  for (Index t = 0; t < count_; ++t) {
    std::transform(residual(t), residual(t) + n, &digits_[t * n], reduce);
  }
  std::fill(sums_.begin(), sums_.end(), 0);
  system_.minus_inverse_.submul(sums_.data(), n + kPanel, digits_.data(), count_);
  resize(solution_, (steps_ + 1) * count_ * n);
  for (Index t = 0; t < count_; ++t) {
    Digit* const found = &solution_[(steps_ * count_ + t) * n];
    std::transform(&sums_[t * (n + kPanel)], &sums_[t * (n + kPanel) + n], found, reduce);
    std::copy_n(found, n, &digits_[t * n]);
  }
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
