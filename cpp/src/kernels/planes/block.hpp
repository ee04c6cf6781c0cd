// Elimination and substitution on a few rows in planes. The lanes of a vector are different rows.
//
// Both subtract from each waiting row x a multiple c * w of one row. If c is the sum of c_i x^i,
// that is the sum of c_i (x^i w): the rows x^i w are made once, and the c_i are masks. A pivot u of
// value d has w = (u - e) / d, where e is the unit vector of its column, which leaves there the
// multiplier c / d.
#pragma once

#include "kernels/planes/marks.hpp"

namespace rpm {
namespace {

template <Index kMarks>
class PlaneBlock {
 public:
  static Index eliminate(const PlaneModulus& field, Window x, Index* pivot_rows, Index* pivot_cols,
                         Window inverses) {
    const PlaneBlock self(field, x);
    const Scratch memory(8 * self.width_);
    auto* const free = memory.as<Word>();  // the columns with no pivot
    for (Index w = 0; w < self.width_; ++w) {
      free[w] = self.inside(w);
    }
    Index rank = 0;
    for (Index i = 0; i < x.rows && rank < x.cols; ++i) {
      self.waiting_[i] = 0;
      Word found = 0;
      Index w = -1;
      while (found == 0 && ++w < self.width_) {
        for (Index q = 0; q < self.planes_; ++q) {
          found |= self.column(w)[q * self.rows_ + i] & free[w];
        }
      }
      if (found == 0) {
        continue;
      }
      const Index bit = __builtin_ctzll(found);
      const Element inverse = self.inverse_of(self.entry(self.column(w) + i, self.rows_, bit));
      self.set_entry(inverses.column(rank), inverse);
      self.read_masks(self.column(w), bit, i + 1, x.rows);
      self.apply(i, w, free, Word{1} << bit, inverse, i + 1, x.rows);
      free[w] ^= Word{1} << bit;
      pivot_rows[rank] = i;
      pivot_cols[rank++] = 64 * w + bit - self.skew_;
    }
    self.write_back();
    return rank;
  }

  static void substitute(const PlaneModulus& field, Window b, const Triangle& t) {
    const PlaneBlock self(field, b);
    const Scratch triangle(8 * self.planes_ * self.rows_);
    self.read_column(triangle.as<Word>(), t.window.sub(0, 0, b.rows, b.rows), 0);
    for (Index step = 0; step < b.rows; ++step) {
      const Index i = t.is_upper() ? b.rows - 1 - step : step;
      const Index top = t.is_upper() ? 0 : i + 1;
      const Index end = t.is_upper() ? i : b.rows;
      Element factor{{1}};
      if (t.is_upper()) {
        const Index j = t.inverses.col + i;
        factor = self.entry(bit_row(t.inverses, 0) + j / 64, self.gap_of(t.inverses), j % 64);
      }
      self.waiting_[i] = 0;
      self.read_masks(triangle.as<Word>(), i, top, end);
      self.apply(i, 0, nullptr, 0, factor, top, end);
    }
    self.write_back();
  }

 private:
  using Word = std::uint64_t;
  using Vector = Lanes<Word>;
  using Element = Marks<Word, kMarks>;  // a polynomial, or one coefficient of 64 entries
  using Part = Marks<Vector, kMarks>;
  static constexpr Index kLanes = kVectorBytes / 8;
  static constexpr Index kVectors = 4 / kMarks;
  static constexpr Index kChunk = kVectors * kLanes;  // rows that are updated together

  PlaneBlock(const PlaneModulus& field, Window x)
      : x_(x),
        skew_(x.col & 63),
        degree_(field.degree),
        planes_(kMarks * degree_),
        rows_((x.rows + kChunk - 1) & -kChunk),
        width_(words_for(skew_ + x.cols)),
        modulus_(Element::read(field.modulus.data(), 1)),
        multiples_((degree_ + 1) * degree_ * Index{sizeof(Part)}),
        memory_(8 * rows_ * ((width_ + 1) * planes_ + 1)),
        masks_(column(width_)),
        waiting_(column(width_ + 1)) {
    for (Index w = 0; w < width_; ++w) {
      read_column(column(w), piece(w), w == 0 ? skew_ : 0);
    }
    std::fill_n(waiting_, rows_, 0);
    std::fill_n(waiting_, x.rows, ~Word{0});
  }

  // Word w of plane q of row i is column(w)[q * rows_ + i].
  [[nodiscard]] RPM_INLINE Word* column(Index w) const {
    return memory_.as<Word>() + w * planes_ * rows_;
  }
  [[nodiscard]] RPM_INLINE Window piece(Index w) const {
    const Index first = std::max<Index>(64 * w - skew_, 0);
    return x_.col_range(first, std::min(64 * w + 64 - skew_, x_.cols) - first);
  }
  [[nodiscard]] RPM_INLINE Word inside(Index w) const {
    return low_bits(piece(w).cols) << (w == 0 ? skew_ : 0);
  }
  [[nodiscard]] RPM_INLINE Index gap_of(Window x) const { return plane_gap(x, planes_) / 8; }

  void read_column(Word* to, Window x, Index shift) const {
    for (Index q = 0, gap = gap_of(x), rows = rows_; q < planes_; ++q, to += rows) {
      for (Index i = 0; i < x.rows; ++i) {
        to[i] = read_bits(bit_row(x, i) + q * gap, x.col, x.cols) << shift;
      }
      std::fill(to + x.rows, to + rows, 0);
    }
  }

  void write_back() const {
    const Window x = x_;
    for (Index w = 0, gap = gap_of(x); w < width_; ++w) {
      const Word outside = ~inside(w);
      for (Index q = 0; q < planes_; ++q) {
        const Word* const from = column(w) + q * rows_;
        for (Index i = 0; i < x.rows; ++i) {
          Word& word = bit_row(x, i)[q * gap + (x.col >> 6) + w];
          word = (word & outside) | from[i];
        }
      }
    }
  }

  [[nodiscard]] RPM_INLINE Element entry(const Word* word, Index gap, Index bit) const {
    Element x{};
    for (Index i = 0; i < degree_; ++i) {
      x = x + Element::read(word + i * kMarks * gap, gap).at(bit).within(Word{1} << i);
    }
    return x;
  }

  RPM_INLINE void set_entry(Window to, const Element& x) const {
    for (Index q = 0, gap = gap_of(to); q < planes_; ++q) {
      Word& word = bit_row(to, 0)[q * gap + (to.col >> 6)];
      word ^= ((word >> (to.col & 63) ^ x.mark[q % kMarks] >> q / kMarks) & 1) << (to.col & 63);
    }
  }

  // Euclid's algorithm, in which r = s * x modulo the modulus, and likewise the other two. A
  // non-zero coefficient is its own inverse.
  [[nodiscard]] Element inverse_of(const Element& x) const {
    const auto degree_of = [](const Element& y) { return 63 - __builtin_clzll(y.nonzero()); };
    Element r = x;
    Element s{{1}};
    Element other_r = modulus_;
    Element other_s{};
    while (r.nonzero() != 1) {
      for (int shift = 0; (shift = degree_of(other_r) - degree_of(r)) >= 0;) {
        const Element factor = -(other_r.at(degree_of(other_r)) * r.at(degree_of(r)));
        other_r = other_r + (r * factor).shifted(shift);
        other_s = other_s + (s * factor).shifted(shift);
      }
      std::swap(r, other_r);
      std::swap(s, other_s);
    }
    return s * r.at(0);
  }

  // The opposite of one column of the waiting rows from `top` to `end`.
  RPM_INLINE void read_masks(const Word* words, Index bit, Index top, Index end) const {
    const Index rows = rows_;
    for (Index i = top & -kChunk; i < ((end + kChunk - 1) & -kChunk); i += kLanes) {
      const Vector waiting = load<kLanes>(waiting_ + i);
      for (Index at = i, last = planes_ * rows; at < last; at += kMarks * rows) {
        (-Part::read(words + at, rows).at(bit).within(waiting)).write(masks_ + at, rows);
      }
    }
  }

  // to <- x * from. They may be the same.
  RPM_INLINE void times_x(Part* to, const Part* from) const {
    const Part top = -from[degree_ - 1];
    const Element modulus = modulus_;
    for (Index j = degree_ - 1; j > 0; --j) {
      to[j] = from[j - 1] + top * modulus.at(j);
    }
    to[0] = top * modulus.at(0);
  }

  // Subtracts multiples of w from the rows from `top` to `end`, from word `first` on. For a pivot,
  // w is `factor` times the free entries of row i, less one at the bit `unit` of that word. With no
  // `free`, it is `factor` times the row, and replaces it.
  void apply(Index i, Index first, const Word* free, Word unit, const Element& factor, Index top,
             Index end) const {
    const Index k = degree_;
    const Index rows = rows_;
    Part* const w = multiples_.as<Part>();
    const bool scales = factor.nonzero() != 1 || factor.mark[0] != 1;
    Part* const u = scales ? w + k * k : w;
    for (; first < width_; first += kLanes, unit = 0) {
      const Index count = std::min(kLanes, width_ - first);
      std::array<Word, kLanes> any{};
      for (Index t = 0; t < count; ++t) {
        const Word ones = free != nullptr ? free[first + t] : ~Word{0};
        for (Index j = 0; j < k; ++j) {
          Element x = Element::read(column(first + t) + j * kMarks * rows + i, rows).within(ones);
          x = t + j == 0 ? x + -Element{{unit}} : x;
          x.write(reinterpret_cast<Word*>(u + j) + t, kLanes);
          any[t] |= x.nonzero();
        }
      }
      for (Index s = k - 1; s >= 0 && scales; --s) {  // Horner's rule
        if (s < k - 1) {
          times_x(w, w);
        }
        for (Index j = 0; j < k; ++j) {
          w[j] = s < k - 1 ? w[j] + u[j] * factor.at(s) : u[j] * factor.at(s);
        }
      }
      for (Index s = 1; s < k; ++s) {
        times_x(w + s * k, w + (s - 1) * k);
      }
      for (Index t = 0; t < count; ++t) {
        const Word* const multiples = reinterpret_cast<const Word*>(w) + t;
        if (any[t] != 0) {
          update(column(first + t), multiples, top, end);
        }
        for (Index q = 0; q < planes_ && free == nullptr && scales; ++q) {
          column(first + t)[q * rows + i] = multiples[q * kLanes];
        }
      }
    }
    if (const Index cost = width_ * planes_ * planes_; cost > 64) {
      checkpoint(static_cast<double>(cost));
    }
  }

  RPM_INLINE void update(Word* words, const Word* multiples, Index top, Index end) const {
    const Index k = degree_;
    const Index rows = rows_;
    const Word* const masks = masks_;
    for (Index i = top & -kChunk; i < end; i += kChunk) {
      for (Index j = 0; j < k; ++j) {
        Word* const to = words + j * kMarks * rows + i;
        Part sums[kVectors];
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          sums[v] = Part::read(to + v * kLanes, rows);
        }
        for (Index s = 0; s < k; ++s) {
          const Element term = Element::read(multiples + (s * k + j) * kMarks * kLanes, kLanes);
          RPM_UNROLL
          for (Index v = 0; v < kVectors; ++v) {
            sums[v] = sums[v] + Part::read(masks + s * kMarks * rows + i + v * kLanes, rows) * term;
          }
        }
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          sums[v].write(to + v * kLanes, rows);
        }
      }
    }
  }

  Window x_;
  Index skew_;  // the bits of the first word that lie before the window
  Index degree_;
  Index planes_;
  Index rows_;   // in whole chunks
  Index width_;  // in words
  Element modulus_;
  Scratch multiples_;  // coefficient j of x^s w is Part s * degree_ + j, with a word in each lane
  Scratch memory_;
  Word* masks_;
  Word* waiting_;  // all ones for the rows that have not had their turn
};

}  // namespace
}  // namespace rpm
