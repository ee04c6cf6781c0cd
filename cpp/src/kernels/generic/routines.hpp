// All of Routines, for the width of vectors that the including file has chosen.
#pragma once

#include "kernels/generic/bit_elimination.hpp"
#include "kernels/generic/bit_transpose.hpp"
#include "kernels/generic/digits.hpp"
#include "kernels/generic/lines.hpp"

namespace rpm {
namespace {

constexpr Routines kRoutines{line_products, {transpose_squares, eliminate_bits}, {digit_submul}};

}  // namespace
}  // namespace rpm
