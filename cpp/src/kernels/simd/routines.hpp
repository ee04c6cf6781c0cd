// All of Routines, for the width of vectors that the including file has chosen.
#pragma once

#include "kernels/blocks/real_elimination.hpp"
#include "kernels/blocks/real_solve.hpp"
#include "kernels/blocks/sliced_elimination.hpp"
#include "kernels/gf2/bit_slice.hpp"
#include "kernels/gf2/few_rows.hpp"
#include "kernels/gf2/strip_layout.hpp"
#include "kernels/gf2/substitution.hpp"
#include "kernels/gf2/transpose.hpp"
#include "kernels/gf3/trits.hpp"
#include "kernels/planes/block.hpp"
#include "kernels/planes/conversion.hpp"
#include "kernels/planes/sums.hpp"
#include "kernels/simd/byte_shuffles.hpp"
#include "kernels/word/digits.hpp"
#include "kernels/word/lines.hpp"
#include "kernels/word/row_sums.hpp"

namespace rpm {
namespace {

template <class Word, class Real, int kLimbs>
constexpr RealBlocks kBlocks{RealElimination<Word, Real, kLimbs>::run,
                             RealSolve<Word, Real, kLimbs>::run,
                             RealSolve<Word, Real, kLimbs>::kMost, sizeof(Real)};

template <class Word>
WordProducts routines_of(const Modulus& modulus, LineProduct by_rows, RealBlocks blocks) {
  return {modulus, by_rows, kDots<Word, false>, row_sum<Word, true>, row_sum<Word, false>, blocks};
}

// Everything but the plans.
template <class LongRows>
WordProducts word_routines(const Modulus& modulus) {
  using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;
  const uint64_t p = modulus.p;
  if (is_word_of<uint8_t>(p)) {
    LineProduct by_rows = RealRows<uint8_t, float, 1>::kProduct;
#if RPM_HAS_FMA_AND_LOOKUP
    by_rows = p < 16 ? TableRows::kProduct : by_rows;
#endif
    return routines_of<uint8_t>(modulus, by_rows, kBlocks<uint8_t, float, 1>);
  }
  if (is_word_of<uint16_t>(p)) {
    return routines_of<uint16_t>(modulus, RealRows<uint16_t, double, 1>::kProduct,
                                 kBlocks<uint16_t, double, 1>);
  }
  if (is_word_of<uint32_t>(p)) {
    return routines_of<uint32_t>(
        modulus,
        p >> 24 == 0 ? RealRows<uint32_t, double, 1>::kProduct
                     : RealRows<uint32_t, double, 2>::kProduct,
        p >> 23 == 0 ? kBlocks<uint32_t, double, 1> : kBlocks<uint32_t, double, 2>);
  }
  if constexpr (!std::is_void_v<LongRows>) {
    if (p >> 63 == 0) {
      return routines_of<uint64_t>(modulus, LongRows::kProduct, {});
    }
  }
  return routines_of<uint64_t>(modulus, kDots<uint64_t, true>, {});
}

template <Index kMarks, Index kPlanesOfByte>
constexpr PlaneKernel kPlaneKernel{
    convert_planes<kPlanesOfByte, true>, convert_planes<kPlanesOfByte, false>,
    BitTransfer<kMarks, true>::run,      combine_planes<kMarks>,
    PlaneBlock<kMarks>::eliminate,       PlaneBlock<kMarks>::substitute};

// An instruction set may bring LongRows::kProduct, its own product by rows for 2^32 < p < 2^63.
template <class LongRows = void>
constexpr Routines kRoutines{
    word_routines<LongRows>,
    {copy_bit_window, transpose_squares, eliminate_few_rows, SlicedElimination<BitSlice>::run,
     SlicedElimination<Trits>::run, BitSubstitution::run, kStripLayout},
    {kPlaneKernel<1, 8>, kPlaneKernel<2, 2>},
    {digit_submul},
    shuffle_bytes,
    interleave_bytes<true>,
    interleave_bytes<false>};

}  // namespace
}  // namespace rpm
