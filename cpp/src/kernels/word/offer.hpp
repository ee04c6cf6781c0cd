// Turns a multiplier and a split into a Plan, where they can serve a prime.
//
// A multiplier has the types LaneA, LaneB and Sum; a tile of kRows x kCols; kGroup, the depth of
// one step; kOperandLimit, the largest operand; kCost, in nanoseconds a multiply-add; kName; and
//
//   template <int kPart>
//   static void tile(Index rows, Index cols, Index depth, const LaneA* a, Index a_stride,
//                    const LaneB* b, Sum* sums, Index sum_stride);
//
// which fills `rows` x `cols` of its tile, and if kFillsTile all its rows, and two or more vectors.
// With kPartBits > 0 it takes two passes: part 0 sums that many low bits of each product, and part
// 1 the rest.
#pragma once

#include "kernels/word/pack.hpp"
#include "kernels/word/reduce.hpp"

namespace rpm {
namespace {

template <class Split, class Multiplier>
constexpr int sum_count() {
  return Split::kA.size() * (Multiplier::kPartBits > 0 ? 2 : 1);
}

template <class Word, class Split, class Multiplier>
void multiply(const Plan& plan, Window c, Packed a, Packed b, const Index* depths, void* memory) {
  using LaneA = typename Multiplier::LaneA;
  using LaneB = typename Multiplier::LaneB;
  using Sum = typename Multiplier::Sum;
  constexpr Index kCols = Multiplier::kCols;
  constexpr int kProducts = Split::kA.size();
  const Index panels = (c.cols + kCols - 1) / kCols;
  const Index stride = panels * kCols;
  const Index plane = Multiplier::kRows * stride;
  const Index a_stride = a.stride / Index{sizeof(LaneA)};
  Sum* sums = static_cast<Sum*>(memory);
  for (int t = 0; t < kProducts; ++t) {
    const auto* left = reinterpret_cast<const LaneA*>(a.data + t * a.plane);
    const unsigned char* panel = b.data + (Split::kB.size() > 1 ? t * b.plane : 0);
    for (Index j = 0; j < panels; ++j, panel += b.stride) {
      const auto* right = reinterpret_cast<const LaneB*>(panel);
      const Index cols = std::min(kCols, c.cols - j * kCols);
      for (Index i = t; i < c.rows && Multiplier::kFillsTile; i += kProducts) {
        prefetch(c.at<Word>(i) + j * kCols, cols * Index{sizeof(Word)});
      }
      Sum* to = sums + t * plane + j * kCols;
      Multiplier::template tile<0>(c.rows, cols, depths[j], left, a_stride, right, to, stride);
      if constexpr (Multiplier::kPartBits > 0) {
        Multiplier::template tile<1>(c.rows, cols, depths[j], left, a_stride, right,
                                     to + kProducts * plane, stride);
      }
    }
  }
  for (Index i = 0; i < c.rows; ++i, sums += stride) {
    if constexpr (kByRemainders<Split>) {
      find_quotients(sums, plane, c.cols);
    }
    subtract_sums<Split, sum_count<Split, Multiplier>()>(plan, c.at<Word>(i), sums, plane, c.cols);
  }
}

// The largest size of a combination of the limbs that limbs_of() gives.
template <class Lane, std::size_t kLimbs>
double operand_bound(const std::array<int, kLimbs>& row, std::uint64_t p, int bits) {
  const std::uint64_t whole = std::is_signed_v<Lane> ? p / 2 : p - 1;
  const std::uint64_t last = kLimbs == 1 ? whole : (whole >> (bits * (kLimbs - 1))) + 1;
  double bound = std::abs(row[kLimbs - 1]) * static_cast<double>(last);
  for (std::size_t i = 0; i + 1 < kLimbs; ++i) {
    bound += std::abs(row[i]) * std::ldexp(1, bits - 1);
  }
  return bound;
}

// The overflow bound: the most terms that keep every sum within sum_limit(); 0 if an operand does
// not fit its lane.
template <class Split, class Multiplier>
Index depth_bound(std::uint64_t p, int bits) {
  using LaneA = typename Multiplier::LaneA;
  using LaneB = typename Multiplier::LaneB;
  double term = 0;
  for (std::size_t t = 0; t < Split::kA.size(); ++t) {
    const double a = operand_bound<LaneA>(Split::kA[t], p, bits);
    const double b = operand_bound<LaneB>(Split::kB[t % Split::kB.size()], p, bits);
    if (std::max(a, b) > Multiplier::kOperandLimit) {
      return 0;
    }
    term = std::max(term, Multiplier::kPartBits > 0 ? std::ldexp(1, Multiplier::kPartBits) : a * b);
  }
  const double depth = sum_limit<typename Multiplier::Sum>() / term;
  const auto capped = static_cast<Index>(std::min<double>(depth, Plan::kDeepest));
  return capped - capped % Multiplier::kGroup;
}

// What product t counts for, modulo p.
template <class Split>
std::uint64_t weight_of(const Modulus& modulus, std::size_t t, int limb_bits) {
  if constexpr (kByRemainders<Split>) {
    return weight_by_remainders(modulus, t);
  } else {
    const std::uint64_t radix =
        Split::kA.size() == 1 ? 0 : (std::uint64_t{1} << limb_bits) % modulus.p;
    std::uint64_t weight = 0;
    for (std::size_t d = Split::kCoefficients.size(); d-- > 0;) {
      const int factor = Split::kCoefficients[d][t];
      weight = modulus.sub(modulus.mul(weight, radix), factor > 0 ? modulus.p - factor : -factor);
    }
    return modulus.mul(weight, modulus.inverse(Split::kDivisor));
  }
}

template <class Split>
void set_weights(Plan& plan, int part_bits, bool by_ratios) {
  const Modulus& modulus = plan.modulus;
  constexpr std::size_t kProducts = Split::kA.size();
  for (std::size_t t = 0; t < kProducts; ++t) {
    const std::uint64_t weight =
        modulus.mul(weight_of<Split>(modulus, t, plan.limb_bits), by_ratios ? 1 : modulus.radix);
    plan.weights[t] = centre(weight, modulus.p);
    // weight / p is (high + rest / p) / 2^62 exactly, and the two doubles hold it to within 2^-104.
    const Int128 high = (Int128{plan.weights[t]} * (Int128{1} << 62)) / modulus.p;
    const Int128 rest = Int128{plan.weights[t]} * (Int128{1} << 62) - high * modulus.p;
    const auto rounded = static_cast<double>(static_cast<std::int64_t>(high));
    plan.ratios[t] = rounded * 0x1p-62;
    plan.ratio_errors[t] = (static_cast<double>(high - static_cast<std::int64_t>(rounded)) +
                            static_cast<double>(rest) * modulus.real_inverse) *
                           0x1p-62;
    if (part_bits > 0) {
      const std::uint64_t shift = (std::uint64_t{1} << part_bits) % modulus.p;
      plan.weights[kProducts + t] = centre(modulus.mul(weight, shift), modulus.p);
    }
  }
}

// Adds the plan if Word is the storage of the prime and the sums can be usefully deep.
template <class Word, class Split, class Multiplier>
void offer(WordProducts& products) {
  constexpr int kSums = sum_count<Split, Multiplier>();
  constexpr int kLimbs = Split::kA[0].size();
  using Sum = typename Multiplier::Sum;
  static Record record;
  static_assert(kSums <= Plan::kMostSums && (Multiplier::kPartBits == 0 || sizeof(Word) == 8));
  const std::uint64_t p = products.modulus.p;
  const int bits = bit_length(p);
  if (!is_word_of<Word>(p)) {
    return;
  }
  Plan plan{products.modulus, Multiplier::kName,       Split::kName,
            &record,          !Multiplier::kFillsTile, (bits + kLimbs - 1) / kLimbs};
  if constexpr (kByRemainders<Split>) {
    plan.limb_bits = Split::kLimbBits;
    plan.max_depth = depth_by_remainders(p);
  } else {
    plan.max_depth = depth_bound<Split, Multiplier>(p, plan.limb_bits);
  }
  if (plan.max_depth < tuning::kShallowestPlan) {
    return;
  }
  if constexpr (sizeof(Word) == 8) {
    set_weights<Split>(plan, Multiplier::kPartBits, reduces_by_ratios<Sum>(p));
  }
  plan.tile_rows = Multiplier::kRows;
  plan.tile_cols = Multiplier::kCols;
  plan.col_unit = 2 * kVectorBytes / sizeof(Sum);
  plan.group = Multiplier::kGroup;
  plan.word_bytes = sizeof(Word);
  plan.a_planes = Split::kA.size();
  plan.b_planes = Split::kB.size();
  plan.a_bytes = sizeof(typename Multiplier::LaneA);
  plan.b_bytes = sizeof(typename Multiplier::LaneB);
  plan.sum_bytes = kSums * sizeof(Sum);
  plan.term_cost = kSums * Multiplier::kCost;
  plan.pack_cost = tuning::kPackReadCost * sizeof(Word) +
                   tuning::kPackWriteCost * static_cast<double>(plan.b_planes * plan.b_bytes);
  const double lanes = kVectorBytes / (kSums == 1 && sizeof(Sum) <= 4 ? 4.0 : 8.0);
  const double each = sizeof(Word) == 8 ? tuning::kReduceWideSumCost : tuning::kReduceVectorSumCost;
  plan.reduce_cost = sizeof(Word) < 8 || reduces_by_ratios<Sum>(p)
                         ? (tuning::kReduceVectorCost + each * kSums) / lanes
                         : tuning::kReduceScalarCost + tuning::kReduceScalarSumCost * kSums;
  if constexpr (Multiplier::kHasScales) {
    plan.pack_a = Multiplier::pack_a;
    plan.scale_cost = tuning::kScaleVectorCost / kVectorBytes;
  } else {
    plan.pack_a = pack_a<Word, Split, Multiplier>;
  }
  plan.pack_b = pack_b<Word, Split, Multiplier>;
  plan.multiply = multiply<Word, Split, Multiplier>;
  products.plans.push_back(plan);
}

}  // namespace
}  // namespace rpm
