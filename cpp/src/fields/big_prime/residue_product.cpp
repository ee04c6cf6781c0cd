#include "fields/big_prime/residue_product.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "runtime/scratch.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

using Residue = std::uint32_t;

static_assert(tuning::kAuxiliaryPrimeBits <= 23, "the bounds below take Q_t < 2^46");

}  // namespace

ResidueProduct::ResidueProduct(const ByteField& field, const Montgomery& arithmetic)
    : PlaneProduct(field), arithmetic_(arithmetic) {
  const Index n = arithmetic.limbs();
  // An entry of the product is below kMaxDepth p^2. A third bit covers the logarithms' rounding.
  double missing = 2 * static_cast<double>(mpn_sizeinbase(arithmetic.prime(), n, 2)) +
                   std::log2(static_cast<double>(kMaxDepth)) + 3;
  std::vector<Limb> product{1};
  for (Limb second = tuning::kAuxiliaryPrimeLimit; missing > 0;) {
    const Limb first = previous_prime(second);
    second = previous_prime(first);
    pairs_.push_back({Modulus(first), Modulus(second), Modulus(first * second)});
    plane_fields_.push_back(prime_field(first));
    plane_fields_.push_back(prime_field(second));
    missing -= std::log2(static_cast<double>(first * second));
    const auto size = static_cast<Index>(product.size());
    if (const Limb carry = mpn_mul_1(product.data(), product.data(), size, first * second)) {
      product.push_back(carry);
    }
  }
  max_depth_ = kMaxDepth;
  split_cost_ = static_cast<double>(pairs()) * (2.5 + 0.4 * static_cast<double>(n));
  merge_cost_ = split_cost_ + 3 * static_cast<double>(n);

  const auto size = static_cast<Index>(product.size());
  std::vector<Limb> cofactor(size);
  std::vector<Limb> quotient(size + 1);
  std::vector<Limb> value(n);
  cofactors_.resize((pairs() + 1) * n);
  const auto keep = [&](Index t, std::vector<Limb> x) {
    x.insert(x.begin(), 0);
    mpn_tdiv_qr(quotient.data(), value.data(), 0, x.data(), size + 1, arithmetic.prime(), n);
    if (t < pairs()) {
      mpn_sub_n(value.data(), arithmetic.prime(), value.data(), n);
    }
    for (Index i = 0; i < n; ++i) {
      cofactors_[i * (pairs() + 1) + t] = value[i];
    }
  };
  keep(pairs(), product);
  for (Index t = 0; t < pairs(); ++t) {
    const auto& [first, second, both] = pairs_[t];
    mpn_divrem_1(cofactor.data(), 0, product.data(), size, both.p);
    keep(t, cofactor);
    const Limb inverse =
        both.inverse(both.mul(mpn_mod_1(cofactor.data(), size, both.p), first.p + second.p));
    Limb weight = 1;
    for (Index i = 0; i < n; ++i) {
      weight = both.mul(weight, both.radix);
      right_weights_.push_back(weight);
      left_weights_.push_back(both.mul(weight, inverse));
    }
  }
}

void ResidueProduct::split(Window planes, Window row, bool left) const {
  with_limbs(arithmetic_.limbs(), [&](auto n) {
    split_limbs<decltype(n)::value>(planes, row, (left ? left_weights_ : right_weights_).data());
  });
}

void ResidueProduct::merge(Window row, Window planes) const {
  with_limbs(arithmetic_.limbs(), [&](auto n) { merge_limbs<decltype(n)::value>(row, planes); });
}

template <int N>
void ResidueProduct::split_limbs(Window planes, Window row, const Limb* weights) const {
  const Index n = arithmetic_.limbs<N>();
  const Limb* const source = row.split(n).at<Limb>(0);
  for (Index t = 0; t < pairs(); ++t, weights += n) {
    const Pair pair = pairs_[t];
    auto* const first = planes.at<Residue>(2 * t);
    auto* const second = planes.at<Residue>(2 * t + 1);
    for (Index j = 0; j < row.cols; ++j) {
      // The sum is below 2^(64 + 46) kMaxLimbs = 2^116. Montgomery's step leaves less than 2^53.
      Uint128 sum = 0;
      for (Index i = 0; i < n; ++i) {
        sum += Uint128{source[j * n + i]} * weights[i];
      }
      const Limb rest = static_cast<Limb>(sum >> 64) + pair.both.p -
                        high_product(static_cast<Limb>(sum) * pair.both.word_inverse, pair.both.p);
      first[j] = static_cast<Residue>(pair.first.reduce(rest));
      second[j] = static_cast<Residue>(pair.second.reduce(rest));
    }
  }
}

template <int N>
void ResidueProduct::merge_limbs(Window row, Window planes) const {
  // A few entries at a time, the y_t of each are brought together.
  constexpr Index kGroup = 32;
  const Index n = arithmetic_.limbs<N>();
  const Index terms = pairs() + 1;
  const Scratch memory((kGroup * terms + 2 * n + 1) * Index{sizeof(Limb)});
  Limb* const digits = memory.as<Limb>();
  Limb* const sum = digits + kGroup * terms;
  Limb* const value = sum + n + 1;
  for (Index j = 0; j < row.cols; j += kGroup) {
    const Index group = std::min(kGroup, row.cols - j);
    // The sum of y_t / Q_t lies within 1/4 below an integer, and is off by far less than 1/8.
    std::array<double, kGroup> multiples{};
    multiples.fill(0.625);
    for (Index t = 0; t < pairs(); ++t) {
      const Residue* const first = planes.at<Residue>(2 * t) + j;
      const Residue* const second = planes.at<Residue>(2 * t + 1) + j;
      const Limb q = pairs_[t].first.p;
      const Limb other = pairs_[t].second.p;
      const double inverse = 1 / static_cast<double>(static_cast<Index>(q * other));
      for (Index e = 0; e < group; ++e) {
        const Limb y = first[e] * other + second[e] * q;
        digits[e * terms + t] = y;
        multiples[e] += static_cast<double>(static_cast<Index>(y)) * inverse;
      }
    }
    for (Index e = 0; e < group; ++e) {
      Limb* const y = digits + e * terms;
      y[pairs()] = static_cast<Index>(multiples[e]);
      // Each limb has fewer than 2^8 terms below 2^(47 + 64), and the whole is below 2^55 p.
      Uint128 column = 0;
      for (Index i = 0; i < n; ++i) {
        const Limb* const cofactors = &cofactors_[i * terms];
#pragma GCC unroll 4
        for (Index t = 0; t < terms; ++t) {
          column += Uint128{y[t]} * cofactors[t];
        }
        sum[i] = static_cast<Limb>(column);
        column >>= 64;
      }
      sum[n] = static_cast<Limb>(column);
      arithmetic_.reduce<N>(value, sum, 1);
      arithmetic_.subtract<N>(row.split(n).at<Limb>(0) + (j + e) * n, value);
    }
  }
}

}  // namespace rpm
