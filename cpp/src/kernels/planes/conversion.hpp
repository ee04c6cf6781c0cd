// PlaneKernel::split and PlaneKernel::merge.
#pragma once

#include "kernels/planes/interleaving.hpp"

namespace rpm {
namespace {

// Between `count` planes, `gap` words apart, and that many of the low bits of 64 bytes.
template <bool kSplits>
RPM_INLINE void convert_word(std::uint64_t* word, Index gap, Index count, unsigned char* bytes) {
  constexpr Index kVectors = 64 / kVectorBytes;
  Lanes<std::uint8_t> x[kVectors];
  RPM_UNROLL
  for (Index v = 0; v < kVectors; ++v) {
    x[v] = kSplits ? load<kVectorBytes>(bytes + v * kVectorBytes) : Lanes<std::uint8_t>{};
  }
  RPM_UNROLL
  for (int bit = 0; bit < 8; ++bit) {
    if (bit >= count) {
      break;
    }
    std::uint64_t bits = kSplits ? 0 : word[bit * gap];
    RPM_UNROLL
    for (Index v = 0; v < kVectors; ++v) {
      if constexpr (kSplits) {
        bits |= Instructions::bits_of_bytes(x[v], bit) << v * kVectorBytes;
      } else {
        Instructions::add_bits(x[v], bit, bits >> v * kVectorBytes);
      }
    }
    if constexpr (kSplits) {
      word[bit * gap] = bits;
    }
  }
  RPM_UNROLL
  for (Index v = 0; v < kVectors && !kSplits; ++v) {
    std::memcpy(bytes + v * kVectorBytes, &x[v], kVectorBytes);
  }
}

// Each byte of an entry holds kBits planes.
template <Index kBits, bool kSplits>
void convert_planes(Window planes, Index count, Window entries, Index size) {
  constexpr Index kRun = 512;
  const Interleaving<kSplits> interleaving(size);
  const Index gap = plane_gap(planes, count) / 8;
  alignas(64) std::array<unsigned char, kRun * kLargestInterleaved> spare;
  for (Index i = 0; i < planes.rows; ++i) {
    for (Index j = 0; j < planes.cols; j += kRun) {
      const Index length = std::min(kRun, planes.cols - j);
      unsigned char* const run = entries.split(size).at<unsigned char>(i) + j * size;
      const bool is_direct = size == 1 && length % 64 == 0;
      unsigned char* const rows = is_direct ? run : spare.data();
      if (kSplits && !is_direct) {
        for (Index t = 0; t < size && length % 64 != 0; ++t) {
          std::memset(rows + t * kRun + (length & -64), 0, 64);
        }
        size == 1 ? void(std::memcpy(rows, run, length))
                  : interleaving.run(rows, kRun, run, length);
      }
      for (Index t = 0; t < size; ++t) {
        const Index bits = std::min(kBits, count - t * kBits);
        std::uint64_t* const words =
            bit_row(planes, i) + (planes.col + j) / 64 + (bits > 0 ? t * kBits * gap : 0);
        for (Index w = 0; 64 * w < length; ++w) {
          convert_word<kSplits>(words + w, gap, bits, rows + t * kRun + 64 * w);
        }
      }
      if (!kSplits && !is_direct) {
        size == 1 ? void(std::memcpy(run, rows, length))
                  : interleaving.run(rows, kRun, run, length);
      }
    }
  }
}

}  // namespace
}  // namespace rpm
