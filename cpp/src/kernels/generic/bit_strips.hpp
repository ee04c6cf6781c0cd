// StripKernel, where there is an instruction that looks up bytes in a table of 16.
#pragma once

#include "kernels/generic/vectors.hpp"

namespace rpm {
namespace {

#if RPM_HAS_FMA_AND_LOOKUP
class Strips {
 public:
  static void from_rows(BitStrip* to, const unsigned char* rows, Index stride) {
    for (Index j = 0; j < stride; j += 16) {
      for (Index top = 0; top < BitStrip::kRows; top += kVectorBytes) {
        Square x;
        RPM_UNROLL
        for (Index i = 0; i < 16; ++i) {
          x[i] = read_parts(rows + (top + i) * stride + j, 16 * stride);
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

  static void tabulate(NibbleTables* to, Index stride, const std::uint64_t* const* rows,
                       Index first, Index depth) {
    for (; depth > 0; --depth, ++to, rows += 4) {
      for (Index j = 0; j < 8 * StripKernel::kTabulatedWords; j += kVectorBytes) {
        Square x;
        x[0] = Vector{};
        RPM_UNROLL
        for (Index i = 0; i < 4; ++i) {
          const auto* const from = reinterpret_cast<const std::uint8_t*>(rows[i] + first) + j;
          __builtin_prefetch(from + 128, 0, 2);
          const Vector row = dealt(load<kVectorBytes>(from));
          const Index known = 1 << i;
          RPM_UNROLL
          for (Index sum = 0; sum < known; ++sum) {
            x[known + sum] = x[sum] ^ row;
          }
        }
        transpose(x);
        RPM_UNROLL
        for (Index t = 0; t < 16; ++t) {
          const Index column = j + t * kParts;
          std::memcpy(&to[column / 8 * stride].sums[column % 8], &x[t], kVectorBytes);
        }
      }
    }
  }

  static void multiply(BitStrip* c, const BitStrip* picks, const NibbleTables* tables, Index stride,
                       const Index* depths, Index words) {
    for (Index w = 0; w < words; ++w, c += 8, tables += stride) {
      for (Index top = 0; top < BitStrip::kRows && depths[w] > 0; top += 2 * kVectorBytes) {
        for (Index j = 0; j < 8; j += kTileStrips) {
          tile(c + j, top, picks, tables, j, depths[w]);
        }
      }
    }
  }

 private:
  using Vector = Lanes<std::uint8_t>;
  using Square = Vector[16];  // in each 16 bytes of the vectors
  static constexpr Index kParts = kVectorBytes / 16;
  // The sums of a tile take half of the registers.
  static constexpr Index kTileStrips = kVectorBytes == 32 ? 4 : 8;

  static RPM_INLINE Vector& vector_at(BitStrip& strip, Index top) {
    return *reinterpret_cast<Vector*>(&strip.bytes[top]);
  }

  // A vector whose parts of 16 bytes are `stride` apart in memory.
  static RPM_INLINE Vector read_parts(const unsigned char* from, Index stride) {
#if RPM_VECTOR_BYTES == 16
    (void)stride;
    return load<16>(from);
#else
    Vector x = repeated(from);
    RPM_UNROLL
    for (Index part = 1; part < kParts; ++part) {
      const auto& source = *reinterpret_cast<const unsigned char(*)[16]>(from + part * stride);
#if RPM_VECTOR_BYTES == 32
      asm("vinserti128 $1, %1, %0, %0" : "+v"(x) : "m"(source));
#else
      asm("vbroadcasti32x4 %1, %0%{%2%}"
          : "+v"(x)
          : "m"(source), "Yk"(static_cast<std::uint16_t>(15 << 4 * part)));
#endif
    }
    return x;
#endif
  }

  static RPM_INLINE void write_parts(unsigned char* to, Index stride, const Vector& x) {
    const auto parts = bits_as<std::array<Lanes<std::uint8_t, 16>, kParts>>(x);
    RPM_UNROLL
    for (Index part = 0; part < kParts; ++part) {
      std::memcpy(to + part * stride, &parts[part], 16);
    }
  }

  // The same 16 bytes all along a vector.
  static RPM_INLINE Vector repeated(const unsigned char* from) {
#if RPM_VECTOR_BYTES == 16
    return load<16>(from);
#else
    Vector x;
    const auto& source = *reinterpret_cast<const unsigned char(*)[16]>(from);
#if RPM_VECTOR_BYTES == 32
    asm("vbroadcasti128 %1, %0" : "=v"(x) : "m"(source));
#else
    asm("vbroadcasti32x4 %1, %0" : "=v"(x) : "m"(source));
#endif
    return x;
#endif
  }

  // Byte t * kParts + q goes to byte t of part q.
  static RPM_INLINE Vector dealt(const Vector& x) {
#if RPM_VECTOR_BYTES == 16
    return x;
#else
    Vector bytes{};
    Lanes<std::uint32_t> order{};
    RPM_PRAGMA(GCC unroll 64)
    for (Index t = 0; t < kVectorBytes; ++t) {
      bytes[t] = t % (16 / kParts) * kParts + t % 16 / (16 / kParts);
    }
    RPM_UNROLL
    for (Index t = 0; t < kVectorBytes / 4; ++t) {
      constexpr Index kRun = 4 / kParts;
      order[t] = t % 4 / kRun * 4 + t / 4 * kRun + t % kRun;
    }
    Vector y;
    asm("vpermd %2, %1, %0" : "=v"(y) : "v"(order), "v"(lookup(x, bytes)));
    return y;
#endif
  }

  // Four rounds of interleaving.
  static RPM_INLINE void transpose(Square& x) {
    RPM_UNROLL
    for (Index round = 0; round < 4; ++round) {
      Square y;
      RPM_UNROLL
      for (Index i = 0; i < 8; ++i) {
#ifdef __aarch64__
        asm("zip1 %0.16b, %1.16b, %2.16b" : "=w"(y[2 * i]) : "w"(x[i]), "w"(x[i + 8]));
        asm("zip2 %0.16b, %1.16b, %2.16b" : "=w"(y[2 * i + 1]) : "w"(x[i]), "w"(x[i + 8]));
#else
        asm("vpunpcklbw %2, %1, %0" : "=v"(y[2 * i]) : "v"(x[i]), "v"(x[i + 8]));
        asm("vpunpckhbw %2, %1, %0" : "=v"(y[2 * i + 1]) : "v"(x[i]), "v"(x[i + 8]));
#endif
      }
      RPM_UNROLL
      for (Index i = 0; i < 16; ++i) {
        x[i] = y[i];
      }
    }
  }

  static RPM_INLINE void add_two(Vector& sum, const Vector& x, const Vector& y) {
#if RPM_VECTOR_BYTES == 64
    asm("vpternlogd $0x96, %2, %1, %0" : "+v"(sum) : "v"(x), "v"(y));
#elif RPM_VECTOR_BYTES == 32
    asm("vpxor %1, %0, %0" : "+v"(sum) : "v"(x ^ y));
#else
    sum ^= x ^ y;
#endif
  }

  // Two vectors of rows from `top` on, in strips that are `first` on in their word.
  static RPM_INLINE void tile(BitStrip* c, Index top, const BitStrip* picks,
                              const NibbleTables* tables, Index first, Index depth) {
    Vector total[kTileStrips][2];
    RPM_UNROLL
    for (Index t = 0; t < 2 * kTileStrips; ++t) {
      total[t / 2][t % 2] = vector_at(c[t / 2], top + t % 2 * kVectorBytes);
    }
    const auto* ahead = reinterpret_cast<const unsigned char*>(c + 8);
    for (Index k = 0; k < depth; k += 2, ahead += 32) {
      __builtin_prefetch(ahead);
      Vector x[2][2];
      RPM_UNROLL
      for (Index t = 0; t < 4; ++t) {
        x[t / 2][t % 2] = load<kVectorBytes>(&picks[k + t / 2].bytes[top + t % 2 * kVectorBytes]);
      }
      RPM_UNROLL
      for (Index j = 0; j < kTileStrips; ++j) {
        const Vector low = repeated(tables[k].sums[first + j].data());
        const Vector high = repeated(tables[k + 1].sums[first + j].data());
        RPM_UNROLL
        for (Index g = 0; g < 2; ++g) {
          add_two(total[j][g], lookup(low, x[0][g]), lookup(high, x[1][g]));
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < 2 * kTileStrips; ++t) {
      vector_at(c[t / 2], top + t % 2 * kVectorBytes) = total[t / 2][t % 2];
    }
  }
};

constexpr StripKernel kStripKernel{Strips::from_rows, Strips::to_rows, Strips::move_bits,
                                   Strips::tabulate, Strips::multiply};
#else
constexpr StripKernel kStripKernel{};
#endif

}  // namespace
}  // namespace rpm
