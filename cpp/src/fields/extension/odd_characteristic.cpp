// GF(p^k) for odd p: an entry is k residues.
#include <algorithm>
#include <cmath>
#include <optional>

#include "fields/extension/evaluation_product.hpp"
#include "fields/extension/extension_field.hpp"
#include "runtime/scratch.hpp"
#include "storage/modulus.hpp"

namespace rpm {
namespace {

// T holds a residue, and Wide is twice as long.
template <class T, class Wide>
class OddExtension final : public ExtensionField {
 public:
  OddExtension(const FieldPtr& base, const Coefficients& modulus)
      : ExtensionField(base, modulus, (modulus.size() - 1) * sizeof(T)),
        p_(static_cast<T>(base->word_prime())),
        run_(std::max<Index>(1, kRunLength / degree())) {
    for (Index t = 0; t < run_ * degree(); ++t) {
      const Index i = t % degree();
      const auto factor = static_cast<T>(modulus[i] == 0 ? 0 : p_ - modulus[i]);
      factors_.push_back(factor);
      quotients_.push_back(static_cast<T>((Wide{factor} << kBits) / p_));
    }
    if (degree() <= EvaluationProduct::kMaxDegree) {
      evaluation_.emplace(*this, base, modulus);
    }
  }

  void submul(Window c, Window a, Window b) const override {
    if (c.empty() || a.cols == 0) return;
    if (on_planes() != nullptr && on_planes()->submul_entries(c, a, b)) return;
    // In one product over GF(p), each of k^2 terms may also be packed, reduced or multiplied by x.
    const auto thin = static_cast<double>(std::max(c.rows, a.cols));
    const double term = base_field().term_cost() + (0.4 + 0.3 * sizeof(T)) / thin;
    const double direct = static_cast<double>(degree() * degree()) * term;
    if (evaluation_ && evaluation_->cost(c.rows, a.cols, c.cols) < direct) {
      evaluation_->submul(c, a, b);
    } else {
      ExtensionField::submul(c, a, b);
    }
  }

  [[nodiscard]] double term_cost() const override {
    return std::min(ExtensionField::term_cost(), evaluation_ ? evaluation_->term_cost() : INFINITY);
  }

 private:
  static constexpr int kBits = 8 * sizeof(T);
  static constexpr Index kRunLength = 512;
  static constexpr Index kLanes = 16 / sizeof(T);

  [[nodiscard]] T* coefficients(Window x, Index i, Index j = 0) const {
    return reinterpret_cast<T*>(bytes(x, i, j));
  }

  // Coefficients move up by one, and the top one comes back times x^k. Both are first laid out
  // under the coefficients that they add to, so that the arithmetic is one flat loop.
  void add_times_x(Window to, Window from) const override {
    const Index k = degree();
    const Index size = run_ * k + kLanes;
    const Scratch memory(2 * size * Index{sizeof(T)});
    T* const moved = memory.as<T>();
    T* const tops = moved + size;
    for (Index i = 0; i < to.rows; ++i) {
      for (Index j = 0; j < to.cols; j += run_) {
        const Index length = std::min(run_, to.cols - j) * k;
        const T* const source = coefficients(from, i, j);
        std::copy_n(source, length - 1, moved + 1);
        for (Index t = 0; t < length; t += k) {
          const T top = source[t + k - 1];
          moved[t] = 0;
          for (Index s = 0; s < k; s += kLanes) std::fill_n(tops + t + s, kLanes, top);
        }
        accumulate(coefficients(to, i, j), moved, tops, length);
      }
    }
  }

  // Shoup's product leaves a value below 2p, so the sum is below 4p, which Wide holds.
  void accumulate(T* __restrict to, const T* moved, const T* tops, Index length) const {
    const T* const factors = factors_.data();
    const T* const quotients = quotients_.data();
    const Wide p = p_;
    for (Index t = 0; t < length; ++t) {
      const Wide top = tops[t];
      const auto quotient = static_cast<T>(static_cast<Wide>(top * quotients[t]) >> kBits);
      auto sum = static_cast<Wide>(top * factors[t] - quotient * p + to[t] + moved[t]);
      sum = std::min(sum, static_cast<Wide>(sum - 2 * p));
      to[t] = static_cast<T>(std::min(sum, static_cast<Wide>(sum - p)));
    }
  }

  void spread_coefficients(Window to, Window row) const override {
    const Index k = degree();
    const T* const source = coefficients(row, 0);
    for (Index i = 0; i < k; ++i) {
      T* const target = to.at<T>(i);
      for (Index j = 0; j < row.cols; ++j) target[j] = source[j * k + i];
    }
  }

  void read(std::uint64_t* to, Window entry) const override {
    std::copy_n(coefficients(entry, 0), degree(), to);
  }

  void write(Window entry, const std::uint64_t* from) const override {
    std::copy_n(from, degree(), coefficients(entry, 0));
  }

  T p_;
  Index run_;                 // the entries that one flat loop takes
  std::vector<T> factors_;    // the coefficients of x^k, repeated run_ times
  std::vector<T> quotients_;  // each times 2^kBits / p
  std::optional<EvaluationProduct> evaluation_;
};

}  // namespace

FieldPtr odd_extension_field(const FieldPtr& base, const Coefficients& modulus) {
  switch (base->entry_bits()) {
    case 8:
      return std::make_shared<OddExtension<std::uint8_t, std::uint16_t>>(base, modulus);
    case 16:
      return std::make_shared<OddExtension<std::uint16_t, std::uint32_t>>(base, modulus);
    case 32:
      return std::make_shared<OddExtension<std::uint32_t, std::uint64_t>>(base, modulus);
    default:
      return std::make_shared<OddExtension<std::uint64_t, Uint128>>(base, modulus);
  }
}

}  // namespace rpm
