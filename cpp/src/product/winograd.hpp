// One level of the Strassen-Winograd recursion: 7 products of half the size in place of 8.
#pragma once

#include "kernels/plans/word_plan.hpp"

namespace rpm {

// c -= a * b, with the smaller products by submul(). No side is shorter than 2.
void winograd_submul(const WordProducts& products, Window c, Window a, Window b);

}  // namespace rpm
