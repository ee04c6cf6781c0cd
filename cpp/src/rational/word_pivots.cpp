#include "rational/word_pivots.hpp"

#include <algorithm>
#include <array>

#include "rational/integers.hpp"
#include "storage/modulus.hpp"

namespace rpm {

// Bareiss's elimination: every entry is a minor, so each division is exact. Entries stay below 2^62
// in size, so a difference of two products fits 128 bits.
std::optional<WordPivots> pivots_in_words(const fmpq_mat_t a) {
  constexpr Index kSide = tuning::kWordPivotsSide;
  const Index m = fmpq_mat_nrows(a);
  const Index n = fmpq_mat_ncols(a);
  if (m > kSide || n > kSide) {
    return std::nullopt;
  }
  std::array<std::array<std::int64_t, kSide>, kSide> x;
  for (Index i = 0; i < m; ++i) {
    for (Index j = 0; j < n; ++j) {
      const fmpq* const entry = fmpq_mat_entry(a, i, j);
      if (entry->den != 1 || COEFF_IS_MPZ(entry->num)) {
        return std::nullopt;
      }
      x[i][j] = entry->num;
    }
  }
  Pivots pivots{0, identity_order(m), identity_order(n)};
  auto& [k, rows, cols] = pivots;
  std::int64_t previous = 1;
  for (Index i = 0; i < m; ++i) {
    const auto& top = x[i];
    const auto found = std::find_if(cols.begin() + k, cols.end(), [&](Index j) { return top[j]; });
    if (found == cols.end()) {
      continue;
    }
    std::rotate(cols.begin() + k, found, found + 1);
    std::rotate(rows.begin() + k, rows.begin() + i, rows.begin() + i + 1);
    const Index s = cols[k++];
    for (Index below = i + 1; below < m; ++below) {
      for (Index t = k; t < n; ++t) {
        std::int64_t& entry = x[below][cols[t]];
        const Int128 product = Int128{entry} * top[s] - Int128{x[below][s]} * top[cols[t]];
        const bool is_short = COEFF_MIN <= product && product <= COEFF_MAX;  // it divides faster
        const Int128 minor =
            is_short ? static_cast<std::int64_t>(product) / previous : product / previous;
        if (minor > COEFF_MAX || minor < COEFF_MIN) {
          return std::nullopt;
        }
        entry = static_cast<std::int64_t>(minor);
      }
    }
    previous = top[s];
  }
  return WordPivots{std::move(pivots), previous};
}

}  // namespace rpm
