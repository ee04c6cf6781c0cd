// Many systems with one small triangle modulo p < 2^32, by substitution in floating point.
//
// Each lane of a vector is a different system. Equation j is first divided by its diagonal, so that
// unknown j is one sum with one reduction: c[j][j] * b[j] - c[j][0] * x[0] - c[j][1] * x[1] - ...
#pragma once

#include "kernels/blocks/real_residues.hpp"

namespace rpm {
namespace {

// The overflow bound. Coefficients and unknowns are centred, and b counts as two terms. With one
// limb, 129 terms are below 2^22 in floats for p < 2^8, and 2^52 in doubles for p < 2^23. With two,
// 64 terms of a limb of 2^15 times an entry of 2^31 make 2^52.
template <class Word, class Real, int kLimbs>
class RealSolve {
 public:
  static constexpr Index kMost = 128 / kLimbs;

  static void run(const Modulus& modulus, Window b, const Triangle& t, Side side) {
    const Residues f(modulus);
    const bool on_left = side == Side::kLeft;
    const Index size = unknowns_of(b, side);
    const Index padded = (size + kTile - 1) / kTile * kTile;
    const Scratch coefficients(padded * kLimbs * kStride * Index{sizeof(Real)});
    prepare(f, coefficients.as<Real>(), t, on_left, size);
    std::fill_n(coefficients.as<Real>() + size * kLimbs * kStride,
                (padded - size) * kLimbs * kStride, 0);
    const Scratch unknowns(padded * Index{sizeof(Line)});
    // Row j of a chunk has entry j of kChunk systems.
    const ScratchWindow chunk(8 * sizeof(Word), size, kChunk);
    const Index systems = systems_of(b, side);
    const auto move = on_left ? copy : transpose;
    for (Index first = 0; first < systems; first += kChunk) {
      const Index count = std::min(kChunk, systems - first);
      const Window given = on_left ? b.col_range(first, count) : b.row_range(first, count);
      const bool in_place = on_left && count == kChunk;
      if (count < kChunk) {
        std::memset(chunk.data, 0, size * chunk.stride);
      }
      if (!in_place) {
        move(chunk.col_range(0, count), given);
      }
      Window x = in_place ? given : chunk;
      if (on_left == t.is_upper()) {  // from the last unknown to the first
        x = {x.row(size - 1).data, -x.stride, x.col, size, kChunk};
      }
      for (Index j = 0; j < count; j += kVectors * kLanes) {
        substitute(f, x.from(0, j), coefficients.as<Real>(), unknowns.as<Line>());
      }
      if (!in_place) {
        move(given, chunk.col_range(0, count));
      }
      checkpoint(static_cast<double>(kChunk * size * size) / 16);
    }
  }

 private:
  using Residues = RealResidues<Word, Real, kLimbs>;
  using Vector = typename Residues::Vector;
  static constexpr Index kLanes = Residues::kLanes;
  static constexpr Index kVectors = 3;
  static constexpr Index kTile = (kVectorBytes == 64 ? 8 : 4) / kLimbs;  // unknowns at a time
  static constexpr Index kChunk = 48;
  static constexpr Index kStride = kMost + kLanes;
  static_assert(kChunk % (kVectors * kLanes) == 0);

  struct Line {
    Vector vectors[kVectors];
  };

  __attribute__((noinline)) static void transpose(Window to, Window from) {
    constexpr std::integral_constant<Index, sizeof(Word)> kSize;
    transpose_entries(to.split(kSize), from.split(kSize), kSize);
  }

  static void copy(Window to, Window from) {
    for (Index i = 0; i < to.rows; ++i) {
      std::memcpy(to.at<Word>(i), from.at<Word>(i), to.cols * sizeof(Word));
    }
  }

  // Limb q of c[j][k] goes to to[(j * kLimbs + q) * kStride + k], in the order of solving.
  static void prepare(Residues f, Real* to, const Triangle& t, bool on_left, Index size) {
    const ScratchWindow transposed(8 * sizeof(Word), on_left ? 0 : size, size);
    if (!on_left) {
      transpose(transposed, t.window.sub(0, 0, size, size));
    }
    const Window equations = on_left ? t.window : transposed;
    const bool backward = on_left == t.is_upper();
    std::array<Word, kStride> words{};
    for (Index j = 0; j < size; ++j, to += kLimbs * kStride) {
      const Index place = backward ? size - 1 - j : j;
      const Word* const row = equations.at<Word>(place);
      if (backward) {
        std::reverse_copy(row + place + 1, row + size, words.begin());
      } else {
        std::copy_n(row, j, words.begin());
      }
      words[j] = 1;
      const Real inverse = t.is_upper() ? t.inverses.at<Word>(0)[place] : 1;
      const Vector factor = f.reduced(Vector{} + inverse);
      for (Index k = 0; k <= j; k += kLanes) {
        Vector limbs[kLimbs];
        f.split(limbs, f.product(f.read(&words[k]), factor));
        for (Index q = 0; q < kLimbs; ++q) {
          std::memcpy(to + q * kStride + k, &limbs[q], sizeof(Vector));
        }
      }
    }
  }

  // Solves for the systems in the first kVectors * kLanes columns of b.
  static void substitute(Residues f, Window b, const Real* c, Line* x) {
    // Zeros at the start are their own solution, and an inverse has many.
    Index start = 0;
    constexpr Index kBytes = kVectors * kLanes * sizeof(Word);
    while (start < b.rows && first_nonzero_byte(reinterpret_cast<unsigned char*>(b.at<Word>(start)),
                                                kBytes) == kBytes) {
      ++start;
    }
    start = start < b.rows ? start / kTile * kTile : start;
    for (Index top = start; top < b.rows; top += kTile) {
      const Real* const rows = c + top * kLimbs * kStride;
      Vector sums[kTile][kVectors][kLimbs];
      // sums[i] -= c[top + i][k] * line.
      const auto subtract = [&](Index i, Index k, const Line& line) __attribute__((always_inline)) {
        RPM_UNROLL
        for (Index t = 0; t < kLimbs * kVectors; ++t) {
          sums[i][t % kVectors][t / kVectors] -=
              rows[(i * kLimbs + t / kVectors) * kStride + k] * line.vectors[t % kVectors];
        }
      };
      RPM_UNROLL
      for (Index i = 0; i < kTile; ++i) {
        const Word* const from = b.at<Word>(std::min(top + i, b.rows - 1));
        RPM_UNROLL
        for (Index t = 0; t < kLimbs * kVectors; ++t) {
          sums[i][t / kLimbs][t % kLimbs] = rows[(i * kLimbs + t % kLimbs) * kStride + top + i] *
                                            f.read(from + t / kLimbs * kLanes);
        }
      }
      for (Index k = start; k < top; ++k) {
        const Line line = x[k];
        RPM_UNROLL
        for (Index i = 0; i < kTile; ++i) {
          subtract(i, k, line);
        }
      }
      RPM_UNROLL
      for (Index k = 0; k < kTile; ++k) {
        Line line;
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          x[top + k].vectors[v] = line.vectors[v] = f.reduced(f.joined(sums[k][v]));
        }
        RPM_UNROLL
        for (Index i = k + 1; i < kTile; ++i) {
          subtract(i, top + k, line);
        }
      }
    }
    for (Index j = start; j < b.rows; ++j) {
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        f.write(b.at<Word>(j) + v * kLanes, x[j].vectors[v]);
      }
    }
  }
};

}  // namespace
}  // namespace rpm
