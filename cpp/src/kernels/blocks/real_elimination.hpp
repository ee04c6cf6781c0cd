// The default elimination of a small block modulo p < 2^32, in floating point.
//
// The block is converted once. A *pass* finds a few pivots by Crout's schedule, and then subtracts
// their rows from all later rows at once. An entry is reduced only when its row, or its column of
// multipliers, is needed.
#pragma once

#include "kernels/blocks/real_residues.hpp"

namespace rpm {
namespace {

// The overflow bound. Multipliers and finished rows are centred, at most p / 2 + 2.1 in size. With
// one limb an entry takes a product for each of 256 rows: that is below 2^23 in floats for p < 2^8,
// and 2^52 in doubles for p < 2^23. With two, a multiplier is cut into limbs of at most 2^15, whose
// sums over a pass are at most 2^50, and every pass reduces them.
template <class Word, class Real, int kLimbs>
class RealElimination {
 public:
  static Index run(const Modulus& modulus, Window x, Index* pivot_rows, Index* pivot_cols,
                   Window inverses) {
    RealElimination self(modulus, x);
    for (Index i = 0; i < x.rows;) {
      for (; i < x.rows && self.count_ < kPass; ++i) {
        if (const Index j = self.finish_row(i, pivot_cols); j < x.cols) {
          const auto inverse = static_cast<Word>(modulus.inverse(x.at<Word>(i)[j]));
          inverses.at<Word>(0)[self.rank_] = inverse;
          pivot_rows[self.rank_] = i;
          pivot_cols[self.rank_] = j;
          self.add_pivot(i, j, inverse);
        }
      }
      self.end_pass(i);
    }
    return self.rank_;
  }

 private:
  using Residues = RealResidues<Word, Real, kLimbs>;
  using Vector = typename Residues::Vector;
  static constexpr Index kLanes = Residues::kLanes;
  static constexpr Index kPass = 16;
  static constexpr Index kVectors = 2;
  static constexpr Index kCols = kVectors * kLanes;
  static constexpr Index kTileRows = (kVectorBytes == 64 ? 8 : 4) / kLimbs;
  static constexpr Index kHeight = RealBlocks::kMostRows + kLanes;
  static_assert(RealBlocks::kMostRows <= 256);

  // kCols entries of a row. The same columns of all rows are contiguous.
  struct Strip {
    Vector vectors[kVectors];
  };
  // A pivot of this pass. Limb q of the multiplier of row i is multipliers[q * kHeight + i].
  struct Step {
    Index row, col;
    const Real* multipliers;
  };

  RealElimination(const Modulus& modulus, Window x)
      : f_(modulus),
        x_(x),
        strips_((x.cols + kCols - 1) / kCols),
        stride_(x.rows | 1),
        memory_(strips_ * stride_ * Index{sizeof(Strip)}),
        residues_(std::min(x.rows, x.cols) * kHeight * Index{sizeof(Word)}),
        limbs_(kPass * kLimbs * kHeight * Index{sizeof(Real)}),
        taken_(strips_ + 1) {
    std::fill_n(taken_.as<unsigned char>(), strips_ + 1, 0);
    const Index whole = x.cols / kCols;
    for (Index i = 0; i < x.rows; ++i) {
      const Word* const from = x.at<Word>(i);
      for (Index b = 0; b < whole; ++b) {
        read(at(i, b), from + b * kCols);
      }
      if (whole < strips_) {
        std::array<Word, kCols> end{};
        std::memcpy(end.data(), from + whole * kCols, x.cols % kCols * sizeof(Word));
        read(at(i, whole), end.data());
      }
    }
  }

  [[nodiscard]] RPM_INLINE Strip* at(Index i, Index b) const {
    return memory_.as<Strip>() + b * stride_ + i;
  }

  RPM_INLINE void read(Strip* to, const Word* from) const {
    RPM_UNROLL
    for (Index v = 0; v < kVectors; ++v) {
      to->vectors[v] = f_.read(from + v * kLanes);
    }
  }

  // Subtracts the multiples of the first `count` steps from kRows rows of a strip, from row i on.
  template <Index kRows, bool kReduces>
  RPM_INLINE void subtract(const Residues& f, Strip* strip, Index i, Index count) const {
    Vector sums[kRows][kVectors][kLimbs] = {};
    RPM_UNROLL
    for (Index t = 0; t < kRows * kVectors; ++t) {
      sums[t / kVectors][t % kVectors][0] = strip[i + t / kVectors].vectors[t % kVectors];
    }
    for (const Step *step = steps_.data(), *end = step + count; step != end; ++step) {
      const Strip u = strip[step->row];
      const Real* const multipliers = step->multipliers + i;
      RPM_UNROLL
      for (Index t = 0; t < kRows * kLimbs; ++t) {
        const Real multiplier = multipliers[t % kLimbs * kHeight + t / kLimbs];
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          sums[t / kLimbs][v][t % kLimbs] -= multiplier * u.vectors[v];
        }
      }
    }
    RPM_UNROLL
    for (Index t = 0; t < kRows * kVectors; ++t) {
      const Vector sum = f.joined(sums[t / kVectors][t % kVectors]);
      strip[i + t / kVectors].vectors[t % kVectors] = kReduces ? f.reduced(sum) : sum;
    }
  }

  // How many steps are not zero in strip b, given that `count` of them are in an earlier one.
  [[nodiscard]] RPM_INLINE Index steps_in(Index b, Index count) const {
    while (count < count_ && steps_[count].col < (b + 1) * kCols) {
      ++count;
    }
    return count;
  }

  // Writes row i back, with its multipliers. Returns the column of its pivot, or x_.cols.
  Index finish_row(Index i, const Index* pivot_cols) const {
    const Residues f = f_;
    Word* const to = x_.at<Word>(i);
    const Index cols = x_.cols;
    const Index first = std::min(open_strip_ * kCols, cols);
    const Index stride = stride_;
    Strip* strip = at(0, open_strip_);
    for (Index j = first, count = 0; j < cols; j += kCols, strip += stride) {
      count = steps_in(j / kCols, count);
      subtract<1, true>(f, strip, i, count);
      const Strip row = strip[i];
      std::array<Word, kCols> end;
      Word* const words = j + kCols <= cols ? to + j : end.data();
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        f.write(words + v * kLanes, row.vectors[v]);
      }
      if (j + kCols > cols) {
        std::memcpy(to + j, end.data(), (cols - j) * sizeof(Word));
      }
    }
    constexpr Index kBytes = sizeof(Word);
    const Index zeros =
        first_nonzero_byte(reinterpret_cast<unsigned char*>(to + first), (cols - first) * kBytes);
    const Word* const multipliers = residues_.as<Word>() + i;
    RPM_PRAGMA(GCC unroll 4)
    for (Index t = 0, rank = rank_; t < rank; ++t) {
      to[pivot_cols[t]] = multipliers[t * kHeight];
    }
    return first + zeros / kBytes;
  }

  // Computes the multipliers of the rows below a new pivot.
  void add_pivot(Index i, Index j, Word inverse) {
    const Residues f = f_;
    const Real* const column = reinterpret_cast<const Real*>(at(0, j / kCols)) + j % kCols;
    Real* const limbs = limbs_.as<Real>() + count_ * kLimbs * kHeight;
    Word* const residues = residues_.as<Word>() + rank_++ * kHeight;
    const Index rows = x_.rows;
    const Index top = (i + 1) & -kLanes;
    const Vector zero{};
    std::memcpy(limbs + top, &zero, sizeof zero);
    std::memcpy(limbs + (rows & -kLanes), &zero, sizeof zero);
    RPM_PRAGMA(GCC unroll 4)
    for (Index k = i + 1; k < rows; ++k) {
      limbs[k] = column[k * kCols];
    }
    Index count = count_++;
    for (; count > 0 && steps_[count - 1].col > j; --count) {
      steps_[count] = steps_[count - 1];
    }
    steps_[count] = {i, j, limbs};
    const Vector factor = f.reduced(zero + static_cast<Real>(inverse));
    for (Index k = top; k < rows; k += kLanes) {
      Vector sums[kLimbs] = {load<kLanes>(limbs + k)};
      for (Index t = 0; t < count; ++t) {
        const Real u = column[steps_[t].row * kCols];
        RPM_UNROLL
        for (Index q = 0; q < kLimbs; ++q) {
          sums[q] -= u * load<kLanes>(steps_[t].multipliers + q * kHeight + k);
        }
      }
      const Vector multipliers = f.product(f.reduced(f.joined(sums)), factor);
      f.write(residues + k, multipliers);
      f.split(sums, multipliers);
      RPM_UNROLL
      for (Index q = 0; q < kLimbs; ++q) {
        std::memcpy(limbs + q * kHeight + k, &sums[q], sizeof(Vector));
      }
    }
    auto* const taken = taken_.as<unsigned char>();
    for (++taken[j / kCols]; taken[open_strip_] == kCols;) {
      ++open_strip_;
    }
  }

  // Applies the pivots of this pass to all rows from `top` on.
  void end_pass(Index top) {
    const Residues f = f_;
    const Index rows = x_.rows;
    for (Index b = open_strip_, count = 0; b < strips_ && top < rows; ++b) {
      count = steps_in(b, count);
      Index i = count > 0 ? top : rows;
      for (; i + kTileRows <= rows; i += kTileRows) {
        subtract<kTileRows, (kLimbs > 1)>(f, at(0, b), i, count);
      }
      for (; i < rows; ++i) {
        subtract<1, true>(f, at(0, b), i, count);
      }
    }
    count_ = 0;
    checkpoint(static_cast<double>(rows * x_.cols));
  }

  Residues f_;
  Window x_;
  Index strips_;
  Index stride_;  // from one strip to the next; odd, so that strips fall in different cache sets
  Scratch memory_;
  Scratch residues_;  // the multipliers of each pivot, as they will be written back
  Scratch limbs_;     // those of this pass, as they are used
  Scratch taken_;     // how many columns of each strip have a pivot
  Index rank_ = 0;
  Index open_strip_ = 0;  // those before it have a pivot in every column
  Index count_ = 0;
  std::array<Step, kPass> steps_;  // by their columns
};

}  // namespace
}  // namespace rpm
