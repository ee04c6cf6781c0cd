// Arithmetic over GF(2) and GF(3), on all the bits of a word or of a vector at once.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// Residues modulo kMarks + 1. Mark h has a one where the residue is h + 1.
template <class T, Index kMarks>
struct Marks {
  T mark[kMarks];

  // Marks in memory are `gap` words apart.
  static RPM_INLINE Marks read(const std::uint64_t* from, Index gap) {
    Marks x;
    RPM_UNROLL
    for (Index h = 0; h < kMarks; ++h) {
      T part;
      std::memcpy(&part, from + h * gap, sizeof part);
      x.mark[h] = part;
    }
    return x;
  }
  RPM_INLINE void write(std::uint64_t* to, Index gap) const {
    RPM_UNROLL
    for (Index h = 0; h < kMarks; ++h) {
      const T part = mark[h];
      std::memcpy(to + h * gap, &part, sizeof part);
    }
  }

  [[nodiscard]] RPM_INLINE T nonzero() const { return mark[0] | mark[kMarks - 1]; }

  RPM_INLINE Marks operator-() const {
    if constexpr (kMarks == 1) {
      return *this;
    } else {
      return {{mark[1], mark[0]}};
    }
  }
  RPM_INLINE Marks operator+(const Marks& y) const {
    if constexpr (kMarks == 1) {
      return {{mark[0] ^ y.mark[0]}};
    } else {
      T differ = mark[0] | y.mark[1];
      Instructions::add_union(differ, mark[1], y.mark[0]);
      Marks sum{{differ, differ}};
      Instructions::add_union(sum.mark[0], mark[1], y.mark[1]);
      Instructions::add_union(sum.mark[1], mark[0], y.mark[0]);
      return sum;
    }
  }
  // U is T, or a word that stands for each lane.
  template <class U>
  RPM_INLINE Marks operator*(const Marks<U, kMarks>& y) const {
    if constexpr (kMarks == 1) {
      return {{mark[0] & y.mark[0]}};
    } else {
      return {{(mark[0] & y.mark[0]) | (mark[1] & y.mark[1]),
               (mark[1] & y.mark[0]) | (mark[0] & y.mark[1])}};
    }
  }
  // The residue at one bit of each word, in all of its bits.
  [[nodiscard]] RPM_INLINE Marks at(Index bit) const {
    Marks x;
    RPM_UNROLL
    for (Index h = 0; h < kMarks; ++h) {
      x.mark[h] = -(mark[h] >> bit & 1);
    }
    return x;
  }
  [[nodiscard]] RPM_INLINE Marks shifted(Index bits) const {
    Marks x;
    RPM_UNROLL
    for (Index h = 0; h < kMarks; ++h) {
      x.mark[h] = mark[h] << bits;
    }
    return x;
  }
  [[nodiscard]] RPM_INLINE Marks within(const T& ones) const {
    Marks x;
    RPM_UNROLL
    for (Index h = 0; h < kMarks; ++h) {
      x.mark[h] = mark[h] & ones;
    }
    return x;
  }
};

}  // namespace
}  // namespace rpm
