// What AVX2 and AVX-512 do with no optional instruction: kRoutines<LongRows>, and these plans.
#pragma once

#include "kernels/gf3/trit_product.hpp"
#include "kernels/simd/routines.hpp"
#include "kernels/x86/long_rows.hpp"
#include "kernels/x86/word_plans.hpp"
