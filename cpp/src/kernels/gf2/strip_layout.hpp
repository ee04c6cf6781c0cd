// StripLayout, wherever a plan can use it.
#pragma once

#include "kernels/gf2/strip_vectors.hpp"

namespace rpm {
namespace {

#if RPM_HAS_FMA_AND_LOOKUP
class StripMoves : StripVectors {
 public:
  static void from_rows(BitStrip* to, const unsigned char* rows, Index stride) {
    for (Index j = 0; j < stride; j += 16) {
      for (Index top = 0; top < BitStrip::kRows; top += kVectorBytes) {
        Square x;
        RPM_UNROLL
        for (Index i = 0; i < 16; ++i) {
          x[i] = Instructions::read_parts(rows + (top + i) * stride + j, 16 * stride);
          __builtin_prefetch(rows + (top + j % kVectorBytes + i) * stride + j + 128, 0, 2);
        }
        transpose(x);
        RPM_UNROLL
        for (Index k = 0; k < 16; ++k) {
          vector_at(to[j + k], top) = x[k];
        }
      }
    }
  }

  static void to_rows(unsigned char* rows, Index stride, const BitStrip* from) {
    for (Index j = 0; j < stride; j += 16) {
      for (Index top = 0; top < BitStrip::kRows; top += kVectorBytes) {
        Square x;
        RPM_UNROLL
        for (Index k = 0; k < 16; ++k) {
          x[k] = load<kVectorBytes>(&from[j + k].bytes[top]);
          __builtin_prefetch(&from[j + k].bytes[top] + 4096, 0, 2);
        }
        transpose(x);
        RPM_UNROLL
        for (Index i = 0; i < 16; ++i) {
          write_parts(rows + (top + i) * stride + j, 16 * stride, x[i]);
          __builtin_prefetch(rows + (top + j % kVectorBytes + i) * stride + j + 64, 1);
        }
      }
    }
  }

  static void move_bits(BitStrip* to, const BitStrip* from, const StripMove* moves, Index count) {
    using Words = Lanes<std::uint32_t>;
    for (const StripMove* move = moves; move != moves + count; ++move) {
      const Words shift = Words{} + move->shift;
      const Words mask = Words{} + move->mask;
      const Words place = Words{} + move->place;
      const BitStrip& source = from[move->from];
      BitStrip& target = to[move->to];
      RPM_UNROLL
      for (Index top = 0; top < BitStrip::kRows; top += kVectorBytes) {
        const Words old = place != 0 ? bits_as<Words>(vector_at(target, top)) : Words{};
        const auto x = bits_as<Words>(load<kVectorBytes>(&source.bytes[top]));
        vector_at(target, top) = bits_as<Vector>(old | (x >> shift & mask) << place);
      }
    }
  }

 private:
  // The opposite of Instructions::read_parts().
  static RPM_INLINE void write_parts(unsigned char* to, Index stride, const Vector& x) {
    const auto parts = bits_as<std::array<Lanes<std::uint8_t, 16>, kParts>>(x);
    RPM_UNROLL
    for (Index part = 0; part < kParts; ++part) {
      std::memcpy(to + part * stride, &parts[part], 16);
    }
  }
};

constexpr StripLayout kStripLayout{StripMoves::from_rows, StripMoves::to_rows,
                                   StripMoves::move_bits};
#else
constexpr StripLayout kStripLayout{};
#endif

}  // namespace
}  // namespace rpm
