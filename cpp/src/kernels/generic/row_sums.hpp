// Sums and differences of rows of residues.
#pragma once

#include "kernels/target.hpp"

namespace rpm {
namespace {

// A RowSum.
template <class Word, bool kAdds>
RPM_INLINE void row_sum(std::uint64_t prime, void* to, const void* x, const void* y, Index count) {
  const auto p = static_cast<Word>(prime);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    const Word first = static_cast<const Word*>(x)[j];
    const Word given = static_cast<const Word*>(y)[j];
    const Word second = kAdds ? p - given : given;
    static_cast<Word*>(to)[j] = first - second + (first < second ? p : 0);
  }
}

// A ragged end would run in scalar code. So a row of at least this many entries is taken as whole
// units from its start, and one more that ends where it ends.
template <class Word>
constexpr Index kUnit = sizeof(Word) == 1 ? 16 : 8;

// The entries of a row that come before that last unit.
template <class Word>
Index before_last_unit(Index count) {
  return count < kUnit<Word> ? count : (count - 1) & -kUnit<Word>;
}

// c -= y, where `last` holds the last unit of y.
template <class Word>
RPM_INLINE void subtract_row(std::uint64_t p, Word* c, const Word* y, const Word* last,
                             Index count) {
  std::array<Word, kUnit<Word>> end;
  if (count >= kUnit<Word>) {
    row_sum<Word, false>(p, end.data(), c + count - kUnit<Word>, last, kUnit<Word>);
  }
  row_sum<Word, false>(p, c, c, y, before_last_unit<Word>(count));
  if (count >= kUnit<Word>) {
    std::memcpy(c + count - kUnit<Word>, end.data(), sizeof end);
  }
}

}  // namespace
}  // namespace rpm
