// The row that a sparse elimination is working on.
#pragma once

#include <array>

#include "sparse/scalars.hpp"

namespace rpm {

// A set of columns that finds its least member at once. It is a tree of 64-bit words, in which each
// bit of a level says whether a word of the level below is non-zero.
class BitTree {
 public:
  explicit BitTree(Index size) {
    Index total = 0;
    do {
      size = (size + 63) / 64;
      offsets_[levels_++] = total;
      total += std::max<Index>(size, 1);
    } while (size > 1);
    words_.resize(total);
  }

  [[nodiscard]] bool empty() const { return words_.back() == 0; }

  [[nodiscard]] Index least() const {
    Index place = 0;
    for (int level = levels_ - 1; level >= 0; --level) {
      place = 64 * place + __builtin_ctzll(words_[offsets_[level] + place]);
    }
    return place;
  }

  [[nodiscard]] bool has(Index place) const {
    return (words_[place >> 6] >> (place & 63) & 1) != 0;
  }

  // Adds a column that is absent, or removes one that is present.
  void flip(Index place) {
    for (int level = 0; level < levels_; ++level, place >>= 6) {
      std::uint64_t& word = words_[offsets_[level] + (place >> 6)];
      const std::uint64_t bit = std::uint64_t{1} << (place & 63);
      word ^= bit;
      if ((word & ~bit) != 0) {  // the word was non-zero, and still is
        return;
      }
    }
  }

 private:
  std::array<Index, 11> offsets_{};
  int levels_ = 0;
  Array<std::uint64_t> words_;
};

// A dense row, and the set of its non-zero columns. It starts as zero.
template <class Scalars>
class Accumulator {
 public:
  using Word = typename Scalars::Word;

  Accumulator(const Scalars& s, Index cols, Meter& meter)
      : s_(s), meter_(meter), nonzero_(cols), values_(cols * s.width()) {}

  [[nodiscard]] bool empty() const { return nonzero_.empty(); }
  [[nodiscard]] Index first() const { return nonzero_.least(); }
  [[nodiscard]] bool has(Index j) const { return nonzero_.has(j); }
  [[nodiscard]] Word* at(Index j) { return values_.data() + j * s_.width(); }

  // Sets an entry that is zero.
  void set(Index j, const Word* x) {
    s_.copy(at(j), x);
    nonzero_.flip(j);
  }
  // Clears an entry that is not.
  void clear(Index j) {
    s_.set_zero(at(j));
    nonzero_.flip(j);
  }

  // Sets the row, which is zero, to row i of a.
  void load(const SparseMatrix& a, Index i) {
    spend(a.starts[i + 1] - a.starts[i]);
    for (Index k = a.starts[i]; k < a.starts[i + 1]; ++k) {
      set(a.columns[k], value_of(s_, a, k));
    }
  }

  // Subtracts `factor` times the entries of a from `begin` to `end`. It is not one of ours.
  void submul(const Word* factor, const SparseMatrix& a, Index begin, Index end) {
    spend(end - begin);
    const Index* const columns = a.columns.data();
    for (Index k = begin; k < end; ++k) {
      const Index j = columns[k];
      if constexpr (Scalars::kIsBit) {
        nonzero_.flip(j);
      } else {
        const bool was_zero = s_.is_zero(at(j));
        s_.submul(at(j), factor, value_of(s_, a, k));
        if (was_zero || s_.is_zero(at(j))) {
          nonzero_.flip(j);
        }
      }
    }
  }

  // Moves the entries to the end of the last row of `to`, times `factor` unless that is null.
  void move_to(SparseMatrix& to, const Word* factor = nullptr) {
    const Index before = to.entries();
    while (!empty()) {
      const Index j = first();
      if (factor != nullptr) {
        s_.scale(at(j), factor);
      }
      append(s_, to, j, at(j));
      clear(j);
    }
    spend(3 * (to.entries() - before));
  }

 private:
  void spend(Index entries) {
    meter_.spend(tuning::kSparseRowCost + Scalars::kCost * static_cast<double>(entries), 0);
  }

  const Scalars s_;
  Meter& meter_;
  BitTree nonzero_;
  Array<Word> values_;
};

}  // namespace rpm
