// Example 1 of the paper over GF(7): the core called on a FLINT matrix, without Sage.
#include <flint/nmod_mat.h>

#include <array>
#include <cstdlib>
#include <iostream>
#include <rpm/pluq.hpp>
#include <vector>

int main() {
  constexpr int kSize = 4;
  constexpr std::array<std::array<unsigned, kSize>, kSize> kEntries = {
      {{2, 0, 3, 0}, {1, 0, 0, 0}, {0, 0, 4, 0}, {0, 2, 0, 1}}};

  nmod_mat_t a;
  nmod_mat_init(a, kSize, kSize, 7);
  for (int i = 0; i < kSize; ++i) {
    for (int j = 0; j < kSize; ++j) {
      nmod_mat_entry(a, i, j) = kEntries[i][j];
    }
  }

  // In place: `a` now holds L below its diagonal, and U on and above it.
  const rpm::Pivots pivots = rpm::pluq(a, a);
  nmod_mat_clear(a);

  std::cout << "The rank profile matrix has its ones at";
  for (rpm::Index k = 0; k < pivots.rank; ++k) {
    std::cout << " (" << pivots.rows[k] << ", " << pivots.cols[k] << ")";
  }
  std::cout << "\n";

  const bool as_in_the_paper = pivots.rank == 3 &&
                               pivots.rows == std::vector<rpm::Index>{0, 1, 3, 2} &&
                               pivots.cols == std::vector<rpm::Index>{0, 2, 1, 3};
  return as_in_the_paper ? EXIT_SUCCESS : EXIT_FAILURE;
}
