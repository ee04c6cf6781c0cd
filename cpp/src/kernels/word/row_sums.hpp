// Sums and differences of rows of residues.
#pragma once

#include "kernels/simd/target.hpp"

namespace rpm {
namespace {

// A RowSum.
template <class Word, bool kAdds>
void row_sum(std::uint64_t prime, void* to, const void* x, const void* y, Index count) {
  const auto p = static_cast<Word>(prime);
  RPM_INDEPENDENT
  for (Index j = 0; j < count; ++j) {
    const Word first = static_cast<const Word*>(x)[j];
    const Word given = static_cast<const Word*>(y)[j];
    const Word second = kAdds ? p - given : given;
    static_cast<Word*>(to)[j] = first - second + (first < second ? p : 0);
  }
}

}  // namespace
}  // namespace rpm
