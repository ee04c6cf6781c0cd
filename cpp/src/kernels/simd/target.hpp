// Compiles part of a file for an instruction set that the rest of the program does not assume.
//
// The headers of word/, gf2/, gf3/, planes/, blocks/ and simd/ are included between the two macros,
// after RPM_VECTOR_BYTES is defined. They are compiled once for each instruction set, and so have
// internal linkage. Whatever they use is included here, outside: otherwise the linker could pick a
// copy of std::min that was compiled for AVX-512 to serve every CPU.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <limits>
#include <type_traits>
#include <utility>

#include "kernels/kernel.hpp"
#include "kernels/word/splits.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/layout.hpp"
#include "storage/planes.hpp"
#include "storage/prefetch.hpp"
#include "storage/transpose.hpp"
#include "storage/words.hpp"
#include "storage/zeros.hpp"
#include "tuning/kernels.hpp"
#include "tuning/product.hpp"

#define RPM_PRAGMA(text) _Pragma(#text)

#ifdef __clang__
#define RPM_BEGIN_TARGET(features) \
  RPM_PRAGMA(clang attribute push(__attribute__((target(features))), apply_to = function))
#define RPM_END_TARGET RPM_PRAGMA(clang attribute pop)
#else
#define RPM_BEGIN_TARGET(features) RPM_PRAGMA(GCC push_options) RPM_PRAGMA(GCC target(features))
#define RPM_END_TARGET RPM_PRAGMA(GCC pop_options)
#endif

// For loops over a table or a tile, whose indices must become constants.
#define RPM_UNROLL RPM_PRAGMA(GCC unroll 16)

// For loops whose stores, to planes a run-time distance apart, overlap nothing that they read.
#ifdef __clang__
#define RPM_INDEPENDENT RPM_PRAGMA(clang loop vectorize(assume_safety))
#else
#define RPM_INDEPENDENT RPM_PRAGMA(GCC ivdep)
#endif

#define RPM_INLINE inline __attribute__((always_inline))
