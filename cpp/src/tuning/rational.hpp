// Tuning values of the work over the integers and the rationals.
// They affect speed alone. Costs are in nanoseconds on one thread of one machine. Dispatchers
// compare them as they are, so a new one is measured beside an old one, and takes its ratio to the
// clock.
#pragma once

#include <array>

#include "rpm/runtime.hpp"

namespace rpm::tuning {

// A product of FLINT's integers: of two words; the fixed part of a short one, beside kLimbPairCost;
// and a long one, for the power 1.6 of its limbs.
inline constexpr double kWordProductCost = 10;
inline constexpr double kLongProductStartCost = 55;
inline constexpr double kLongProductCost = 2.2;
// What a gcd costs, in products of numbers of the same size.
inline constexpr double kGcdProducts = 30;
// An exact elimination takes every common factor out of entries of up to this many limbs.
inline constexpr Index kHugeLimbs = 256;
// It may risk this share of what the next best method costs, on the chance that entries stay small.
inline constexpr double kPrimitiveStake = 0.6;
// Common factors are taken out of the rows and columns of a system with at least this many
// unknowns.
inline constexpr Index kFewestForContents = 12;

// The elimination on limbs: the cost of each entry that is read and of each pivot. A product has a
// fixed cost, one for each limb, and one for each pair of limbs.
inline constexpr double kLimbEntryCost = 4;
inline constexpr double kLimbStepCost = 80;
inline constexpr double kLimbStartCost = 0.3;
inline constexpr double kLimbCost = 1.9;
inline constexpr double kLimbPairCost = 0.56;
// It is not used beyond this cost or this many entries, which bound its memory.
inline constexpr double kMostLimbCost = 1e8;
inline constexpr double kMostLimbEntries = 1 << 16;
// Below this cost, the pivots are not first tried modulo a prime.
inline constexpr double kLimbCostOfAnImage = 15000;
// Products of more limbs than this go to GMP in halves.
inline constexpr Index kMostLimbsByColumns = 11;
// Up to this many limbs, a number is reduced modulo a prime without calling GMP.
inline constexpr Index kFewLimbs = 6;

// The fields of this many auxiliary primes are kept for the life of the process.
inline constexpr std::size_t kKeptPrimes = 64;
// Up to this many residues of one number are combined one at a time.
inline constexpr std::size_t kFewResidues = 64;

// An elimination modulo an auxiliary prime: its fixed cost, and that of each pivot, each entry and
// each multiply-add.
inline constexpr double kImageStartCost = 1500;
inline constexpr double kImagePivotCost = 200;
inline constexpr double kImageEntryCost = 3;
inline constexpr double kImageTermCost = 0.04;
// Threads take a prime each, in batches of about this cost, unless the matrix has more entries than
// this. Such a matrix keeps the threads busy by itself, and a copy for each would be dear.
inline constexpr double kImageBatchCost = 2e6;
inline constexpr Index kLargeImage = Index{1} << 22;
// An elimination modulo a prime of 62 bits costs as much as this many bits of auxiliary primes.
inline constexpr double kWideImageBits = 150;
// Factoring a polynomial modulo a prime, for the square of its degree.
inline constexpr double kFactoringCost = 300;

// The sizes that a random prime may have, in bits, and the cost of an elimination modulo one.
struct PrimeSize {
  int bits;
  double relative_cost;
};
inline constexpr std::array<PrimeSize, 4> kRandomPrimeSizes = {
    {{23, 1}, {31, 2}, {50, 3.2}, {62, 5.5}}};

// One step of p-adic lifting: its fixed cost, and that of each entry of the residual and of each
// multiply-add, for one right-hand side and for many.
inline constexpr double kLiftStepCost = 600;
inline constexpr double kLiftEntryCost = 14;
inline constexpr double kLiftTermCost = 0.25;
inline constexpr double kLiftBatchTermCost = 0.1;
// What each entry adds to the cost of the one system that gives a divisor of the determinant.
inline constexpr double kDivisorEntryCost = 10;
// A certificate that is not the favourite may lose this share of the favourite's cost in setting up
// its systems, and as much again in lifting, on the chance that their solutions are short.
inline constexpr double kCertificateRisk = 0.05;
// Its budget is at most this share, however many systems there are.
inline constexpr double kMostCertificateStake = 0.5;
// Planning it, for each corner.
inline constexpr double kCornerCost = 2000;
// A line of a system is long if it has an entry this many times as long as most lines do, and one
// time more for every so many unknowns. Long lines are set apart if one in so many is, at most.
inline constexpr Index kLongLineFactor = 16;
inline constexpr Index kLongLineShare = 4;

// Right-hand sides are lifted in batches of this many. Up to kFewSides go in one batch; of more,
// the first goes alone, to find the denominator that the others then need not reconstruct.
inline constexpr Index kLiftBatch = 192;
inline constexpr Index kFewSides = 2;
// The precision grows by this factor between two attempts at rational reconstruction. An attempt
// leaves this many bits unused, so that it seldom gets far with a wrong fraction.
inline constexpr double kLiftGrowth = 1.15;
inline constexpr Index kReconstructionSlack = 20;
// Up to this many p-adic digits are converted to binary by Horner's rule, and more by halves.
inline constexpr Index kHornerDigits = 256;
// The factors' minors grow from pivot to pivot. The Chinese remaindering is set up anew when they
// need more primes, and then takes one more for every so many.
inline constexpr Index kSparePrimesShare = 8;

}  // namespace rpm::tuning
