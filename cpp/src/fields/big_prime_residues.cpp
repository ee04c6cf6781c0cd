#include "fields/big_prime_residues.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

using Residue = std::uint32_t;

// Primes of this size give the most bits for the time of a product.
constexpr int kPrimeBits = 23;
constexpr int kFoldBits = 56;

// The memory for the residues of a tile of b, and again for those of a and c.
constexpr double kTileBytes = 24e6;

// Nanoseconds to reach or leave one residue of an entry of n limbs, and for a product of residues.
double conversion_cost(Index n) { return 1.5 + 0.5 * static_cast<double>(n); }
constexpr double kProductCost = 0.05;

// The least size of a part, when `size` is cut into parts of at most `limit`.
Index even_part(Index size, Index limit) {
  const Index parts = (size + limit - 1) / limit;
  return (size + parts - 1) / parts;
}

}  // namespace

// One temporary matrix for each prime.
class ResidueProduct::Planes {
 public:
  Planes(const ResidueProduct& owner, Index rows, Index cols)
      : rows_(rows), all_(*owner.primes_[0].field, owner.count() * rows, cols) {}

  [[nodiscard]] Block operator[](Index t) const { return all_.row_range(t * rows_, rows_); }

 private:
  Index rows_;
  ScratchBlock all_;
};

ResidueProduct::ResidueProduct(const Montgomery& arithmetic) : arithmetic_(arithmetic) {
  const Index n = arithmetic.limbs();
  // An entry of the product is below kMaxDepth p^2. The third bit covers the rounding of
  // logarithms.
  double missing = 2 * static_cast<double>(mpn_sizeinbase(arithmetic.prime(), n, 2)) +
                   std::log2(static_cast<double>(kMaxDepth)) + 3;
  for (Limb q = (Limb{1} << kPrimeBits) - 1; missing > 0; q -= 2) {
    if (n_is_prime(q) == 0) continue;
    const auto real = static_cast<double>(q);
    primes_.push_back({prime_field(q), q, ~Limb{0} / q, (Limb{1} << kFoldBits) % q, 1 / real});
    missing -= std::log2(real);
  }

  std::vector<Limb> product{1};
  for (const Prime& q : primes_) {
    const auto size = static_cast<Index>(product.size());
    const Limb carry = mpn_mul_1(product.data(), product.data(), size, q.value);
    if (carry != 0) product.push_back(carry);
  }
  const auto size = static_cast<Index>(product.size());
  std::vector<Limb> cofactor(size);
  std::vector<Limb> quotient(size);
  std::vector<Limb> reduced(n);
  std::vector<Limb> work(arithmetic.work_limbs());
  const auto reduce_times_r = [&](Limb* to, const std::vector<Limb>& x) {
    mpn_tdiv_qr(quotient.data(), to, 0, x.data(), size, arithmetic.prime(), n);
    arithmetic.times_r(to, to, work.data());
  };

  cofactors_.resize((count() + 1) * n);
  for (Index t = 0; t < count(); ++t) {
    const Limb q = primes_[t].value;
    mpn_divrem_1(cofactor.data(), 0, product.data(), size, q);
    reduce_times_r(reduced.data(), cofactor);
    arithmetic.subtract(&cofactors_[t * n], reduced.data());
    const Limb inverse = n_invmod(mpn_mod_1(cofactor.data(), size, q), q);
    const Limb radix = (~Limb{0} % q + 1) % q;
    for (Limb i = 0, weight = 1; i < static_cast<Limb>(n); ++i, weight = weight * radix % q) {
      right_weights_.push_back(weight);
      left_weights_.push_back(weight * inverse % q);
    }
  }
  reduce_times_r(&cofactors_[count() * n], product);
}

bool ResidueProduct::pays(Index rows, Index depth, Index cols) const {
  const double conversions = 1 / static_cast<double>(rows) + 1 / static_cast<double>(depth) +
                             1 / static_cast<double>(cols);
  const double cost = kProductCost + conversions * conversion_cost(arithmetic_.limbs());
  return static_cast<double>(count()) * cost < arithmetic_.product_cost();
}

template <int N>
void ResidueProduct::split(const Planes& to, Block from, const std::vector<Limb>& weights) const {
  const Index n = arithmetic_.limbs<N>();
  const double cost = static_cast<double>(count() * from.cols) * conversion_cost(n);
  parallel_ranges(from.rows, cost, [&](Index first, Index rows) {
    for (Index i = first; i < first + rows; ++i) {
      const Limb* const source = from.split(n).at<Limb>(i);
      for (Index t = 0; t < count(); ++t) {
        const Limb q = primes_[t].value;
        const Limb reciprocal = primes_[t].reciprocal;
        const Limb fold = primes_[t].fold;
        const Limb* const weight = &weights[t * n];
        auto* const target = to[t].at<Residue>(i);
        for (Index j = 0; j < from.cols; ++j) {
          // The sum is below 2^(64 + 23) kMaxLimbs = 2^93, so it folds to less than 2^60 + 2^56.
          DoubleLimb sum = 0;
          for (Index l = 0; l < n; ++l) sum += DoubleLimb{source[j * n + l]} * weight[l];
          const Limb folded = static_cast<Limb>(sum >> kFoldBits) * fold +
                              (static_cast<Limb>(sum) & ((Limb{1} << kFoldBits) - 1));
          const Limb rest = folded - static_cast<Limb>(DoubleLimb{folded} * reciprocal >> 64) * q;
          target[j] = static_cast<Residue>(std::min(rest, rest - q));
        }
      }
    }
  });
}

template <int N>
void ResidueProduct::subtract_opposite(Block c, const Planes& opposite) const {
  const Index n = arithmetic_.limbs<N>();
  const Index terms = count() + 1;
  const double cost = static_cast<double>(count() * c.cols) * conversion_cost(n);
  parallel_ranges(c.rows, cost, [&](Index first, Index rows) {
    // A few entries at a time, the residues of each are brought together.
    constexpr Index kGroup = 16;
    const Scratch memory((kGroup * terms + 3 * n + 1) * Index{sizeof(Limb)});
    Limb* const digits = memory.as<Limb>();
    Limb* const sum = digits + kGroup * terms;
    Limb* const value = sum + 2 * n + 1;
    for (Index i = first; i < first + rows; ++i) {
      for (Index j = 0; j < c.cols; j += kGroup) {
        const Index group = std::min(kGroup, c.cols - j);
        std::array<double, kGroup> multiples{};
        for (Index t = 0; t < count(); ++t) {
          const Residue* const source = opposite[t].at<Residue>(i) + j;
          const double inverse = primes_[t].inverse;
          for (Index e = 0; e < group; ++e) {
            digits[e * terms + t] = source[e];
            multiples[e] += static_cast<std::int32_t>(source[e]) * inverse;
          }
        }
        for (Index e = 0; e < group; ++e) {
          Limb* const y = digits + e * terms;
          // The sum lies within 1/4 below an integer, and is off by far less than that.
          y[count()] = static_cast<Limb>(static_cast<Index>(multiples[e] + 0.625));
          // At most 2^10 terms below 2^(23 + 64) for each limb, and the whole is below 2^33 p.
          DoubleLimb column = 0;
          for (Index l = 0; l < n; ++l) {
            for (Index t = 0; t < terms; ++t) column += DoubleLimb{y[t]} * cofactors_[t * n + l];
            sum[l] = static_cast<Limb>(column);
            column >>= 64;
          }
          sum[n] = static_cast<Limb>(column);
          std::fill_n(sum + n + 1, n, 0);
          arithmetic_.reduce<N>(value, sum);
          arithmetic_.subtract<N>(c.split(n).at<Limb>(i) + (j + e) * n, value);
        }
      }
    }
  });
}

void ResidueProduct::submul(Block c, Block a, Block b) const {
  const auto entries = static_cast<Index>(kTileBytes / sizeof(Residue)) / count();
  const auto side = static_cast<Index>(std::sqrt(static_cast<double>(entries)));
  const Index depth = even_part(b.rows, std::min(kMaxDepth, side));
  const Index width = even_part(b.cols, std::min(entries / depth, 4 * side));
  const Index height = even_part(c.rows, entries / (depth + width));

  with_limbs(arithmetic_.limbs(), [&](auto limbs) {
    constexpr int kLimbs = decltype(limbs)::value;
    for (Index j = 0; j < b.cols; j += width) {
      for (Index l = 0; l < b.rows; l += depth) {
        const Block b_tile = b.sub(l, j, std::min(depth, b.rows - l), std::min(width, b.cols - j));
        const Planes right(*this, b_tile.rows, b_tile.cols);
        split<kLimbs>(right, b_tile, right_weights_);
        for (Index i = 0; i < c.rows; i += height) {
          const Block c_tile = c.sub(i, j, std::min(height, c.rows - i), b_tile.cols);
          const Planes left(*this, c_tile.rows, b_tile.rows);
          split<kLimbs>(left, a.sub(i, l, c_tile.rows, b_tile.rows), left_weights_);
          const Planes opposite(*this, c_tile.rows, c_tile.cols);
          const auto products = static_cast<double>(c_tile.rows * b_tile.rows * b_tile.cols);
          parallel_for(count(), static_cast<double>(count()) * products * kProductCost,
                       [&](Index t) {
                         primes_[t].field->clear(opposite[t]);
                         primes_[t].field->submul(opposite[t], left[t], right[t]);
                       });
          subtract_opposite<kLimbs>(c_tile, opposite);
        }
      }
    }
  });
}

}  // namespace rpm
