// The steps and the plans that AVX2 and AVX-512 have in common, at the width of either.
#pragma once

#include "kernels/word/offer.hpp"
#include "kernels/word/tile.hpp"
#include "kernels/x86/byte_reduction.hpp"
#include "kernels/x86/scaled_pairs.hpp"

namespace rpm {
namespace {

using std::int16_t, std::int32_t, std::int64_t, std::int8_t;
using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;

// With 16 registers: 12 sums, 2 vectors of b, 1 of a and 1 product. With 32, 16 sums cover the
// latency of two multipliers, and 24 leave fewer loads to issue beside them.
template <class Step, int kRows = 8, int kVectors = 2>
using Tile = Tiled<Step, kVectorBytes == 64 ? kRows : 6, kVectorBytes == 64 ? kVectors : 2>;

constexpr double kTwoStepsCost =
    kVectorBytes == 64 ? tuning::kWideTwoStepsCost : tuning::kTwoStepsCost;

struct BytePairs : StepOf<uint8_t, int8_t, int16_t> {
  static constexpr const char* kName = "vpmaddubsw";
  static constexpr double kStepCost = kTwoStepsCost;
  RPM_TWO_STEPS("vpmaddubsw", "vpaddw")
};

struct ShortPairs : StepOf<int16_t, int16_t, int32_t> {
  static constexpr const char* kName = "vpmaddwd";
  static constexpr double kStepCost = kTwoStepsCost;
  RPM_TWO_STEPS("vpmaddwd", "vpaddd")
};

struct Ints : StepOf<int32_t, int64_t, int64_t> {
  static constexpr const char* kName = "vpmuldq";
  static constexpr double kStepCost = kTwoStepsCost;
  RPM_TWO_STEPS("vpmuldq", "vpaddq")
};

struct Doubles : StepOf<double, double, double> {
  static constexpr const char* kName = "vfmadd231pd";
  static constexpr double kStepCost = tuning::kFusedStepCost;
  RPM_FUSED_STEP("vfmadd231pd")
};

// The 256-bit VNNI instructions have two encodings, and only this one is free of AVX-512.
#if RPM_VECTOR_BYTES == 64
#define RPM_ENCODING ""
#else
#define RPM_ENCODING "%{vex%} "
#endif

struct ByteDots : StepOf<uint8_t, int8_t, int32_t> {
  static constexpr const char* kName = "vpdpbusd";
  static constexpr double kStepCost = tuning::kFusedStepCost;
  RPM_FUSED_STEP(RPM_ENCODING "vpdpbusd")
};

struct ShortDots : StepOf<int16_t, int16_t, int32_t> {
  static constexpr const char* kName = "vpdpwssd";
  static constexpr double kStepCost = tuning::kFusedStepCost;
  RPM_FUSED_STEP(RPM_ENCODING "vpdpwssd")
};

template <class Shorts>
void offer_shorts(WordProducts& products) {
  offer<uint16_t, Whole, Shorts>(products);
  offer<uint16_t, Halves, Shorts>(products);
  offer<uint32_t, Karatsuba2, Shorts>(products);
  offer<uint32_t, Karatsuba3, Shorts>(products);
}

// These two are templates so that a file compiles only the one that it names.
template <class = void>
void offer_basic(WordProducts& products) {
  offer<uint8_t, Whole, Tile<BytePairs, 4, 4>>(products);
  offer<uint8_t, Whole, Tile<ShortPairs, 6, 4>>(products);
  if (products.modulus.p > 3) {
    offer<uint8_t, Whole, Tiled<ScaledPairs, 4, kVectorBytes / 16>>(products);
  }
  offer_shorts<Tile<ShortPairs, 6, 4>>(products);
  offer<uint32_t, Whole, Tile<Doubles, 8, 3>>(products);
  offer<uint32_t, Halves, Tile<Doubles, 8, 3>>(products);
  offer<uint64_t, Karatsuba2, Tile<Doubles, 8, 3>>(products);
  offer<uint64_t, ThreeModuli, Tile<Doubles, 8, 3>>(products);
  offer<uint64_t, Karatsuba2, Tile<Ints>>(products);
  offer<uint64_t, Toom3, Tile<Ints>>(products);
  offer<uint64_t, Toom3, Tile<Doubles, 8, 3>>(products);
}

template <class = void>
void offer_vnni(WordProducts& products) {
  offer<uint8_t, Whole, Tile<ByteDots>>(products);
  offer_shorts<Tile<ShortDots>>(products);
}

}  // namespace
}  // namespace rpm
