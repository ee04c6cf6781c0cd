// Copies, sums and linear combinations of planes.
#pragma once

#include "kernels/planes/marks.hpp"

namespace rpm {
namespace {

// Copies or adds one window of bits to another. A few rows at a time are swept from left to right,
// so that all decisions about their ends and their alignment are made outside the inner loops.
template <Index kMarks, bool kAdds>
class BitTransfer {
 public:
  static void run(Window to, Index to_gap, Window from, Index from_gap) {
    constexpr Index kRows = 16;
    const Index head = std::min(to.cols, -to.col & 63);
    const Index tail = (to.cols - head) & 63;
    for (Index top = 0; top < to.rows; top += kRows) {
      for (Index i = top + kRows; i < std::min(top + 2 * kRows, to.rows); ++i) {
        for (Index h = 0; h < kMarks; ++h) {
          const Window far = kAdds ? to : from;
          prefetch(far.row(i).data + h * to_gap + far.col / 8,
                   std::min<Index>(far.cols / 8, 192) + 1);
        }
      }
      const Index rows = std::min(kRows, to.rows - top);
      const BitTransfer part{to.row_range(top, rows), from.row_range(top, rows), to_gap / 8,
                             from_gap / 8};
      part.part_of_word(0, head);
      part.whole_words<kVectorBytes / 8>(head, to.cols - tail);
      part.part_of_word(to.cols - tail, tail);
    }
  }

  Window to, from;
  Index to_gap, from_gap;  // in words

 private:
  using Word = std::uint64_t;

  RPM_INLINE void part_of_word(Index j, Index count) const {
    const Index shift = (to.col + j) & 63;
    for (Index i = 0; i < to.rows && count > 0; ++i) {
      Marks<Word, kMarks> x;
      RPM_UNROLL
      for (Index h = 0; h < kMarks; ++h) {
        x.mark[h] = read_bits(bit_row(from, i) + h * from_gap, from.col + j, count) << shift;
      }
      Word* const word = bit_row(to, i) + ((to.col + j) >> 6);
      const auto old = Marks<Word, kMarks>::read(word, to_gap);
      (x + (kAdds ? old : old.within(~(low_bits(count) << shift)))).write(word, to_gap);
    }
  }

  template <int kLanes>
  RPM_INLINE void whole_words(Index j, Index end) const {
    using Part = Marks<std::conditional_t<kLanes == 1, Word, Lanes<Word, kLanes>>, kMarks>;
    const Index shift = (from.col + j) & 63;
    for (; j + 64 * kLanes <= end; j += 64 * kLanes) {
      for (Index i = 0; i < to.rows; ++i) {
        const Word* const source = bit_row(from, i) + ((from.col + j) >> 6);
        Word* const target = bit_row(to, i) + ((to.col + j) >> 6);
        Part x = Part::read(source, from_gap);
        if (shift != 0) {
          const Part next = Part::read(source + 1, from_gap);
          RPM_UNROLL
          for (Index h = 0; h < kMarks; ++h) {
            x.mark[h] = x.mark[h] >> shift | next.mark[h] << (64 - shift);
          }
        }
        (kAdds ? Part::read(target, to_gap) + x : x).write(target, to_gap);
      }
    }
    if constexpr (kLanes > 1) {
      whole_words<kLanes / 2>(j, end);
    }
  }
};

// BitKernel::copy.
inline void copy_bit_window(Window to, Window from) { BitTransfer<1, false>::run(to, 0, from, 0); }

// PlaneKernel::combine.
template <Index kMarks>
void combine_planes(std::uint64_t* to, Index outputs, const std::uint8_t* matrix,
                    const std::uint64_t* from, Index inputs, Index words) {
  using Part = Marks<Lanes<std::uint64_t>, kMarks>;
  constexpr Index kLanes = kVectorBytes / 8;
  constexpr Index kVectors = 4;
  static_assert(PlaneKernel::kWordUnit % (kVectors * kLanes) == 0);
  // A term starts at its first mark. Times 2, it starts at its second, and is read backwards.
  struct Term {
    const std::uint64_t* start;
    Index gap;
  };
  const Scratch memory(outputs * (inputs + 1) * Index{sizeof(Term)});
  Term* end = memory.as<Term>();
  for (Index i = 0; i < outputs; ++i) {
    for (Index j = 0; j < inputs; ++j) {
      if (const Index factor = matrix[i * inputs + j]; factor != 0) {
        *end++ = {from + (j * kMarks + factor - 1) * words, factor == 1 ? words : -words};
      }
    }
    *end++ = {};
  }
  for (Index w = 0; w < words; w += kVectors * kLanes) {
    const Term* term = memory.as<Term>();
    for (Index i = 0; i < outputs; ++i, ++term) {
      Part sums[kVectors] = {};
      for (; term->start != nullptr; ++term) {
        RPM_UNROLL
        for (Index v = 0; v < kVectors; ++v) {
          sums[v] = sums[v] + Part::read(term->start + w + v * kLanes, term->gap);
        }
      }
      RPM_UNROLL
      for (Index v = 0; v < kVectors; ++v) {
        sums[v].write(to + i * kMarks * words + w + v * kLanes, words);
      }
    }
  }
}

}  // namespace
}  // namespace rpm
