// No instruction by name: the compiler chooses.
#pragma once

#include "kernels/simd/lanes.hpp"

#define RPM_HAS_FMA_AND_LOOKUP 0

namespace rpm {
namespace {

using Instructions = PlainInstructions;

}  // namespace
}  // namespace rpm
