// All of Routines, for the width of vectors that the including file has chosen.
#pragma once

#include "kernels/generic/bit_elimination.hpp"
#include "kernels/generic/bit_slice.hpp"
#include "kernels/generic/bit_transpose.hpp"
#include "kernels/generic/byte_shuffles.hpp"
#include "kernels/generic/digits.hpp"
#include "kernels/generic/lines.hpp"
#include "kernels/generic/sliced_elimination.hpp"
#include "kernels/generic/trits.hpp"

namespace rpm {
namespace {

constexpr Routines kRoutines{line_products,
                             {transpose_squares, eliminate_few_rows,
                              SlicedElimination<BitSlice>::run, SlicedElimination<Trits>::run},
                             {digit_submul},
                             shuffle_bytes};

}  // namespace
}  // namespace rpm
