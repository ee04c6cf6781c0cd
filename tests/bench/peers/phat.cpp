// PHAT's standard reduction on bit-tree columns. The rank profile matrix is the set of persistence
// pairs of the matrix with its rows reversed; built with BY_ROWS, it reduces the transpose.
//
// Its file holds the numbers of rows and of columns, that of the entries, and their positions.
#include <phat/algorithms/standard_reduction.h>
#include <phat/boundary_matrix.h>
#include <phat/representations/default_representations.h>

#include <algorithm>
#include <memory>

#include "serve.hpp"

int main(int argc, char** argv) try {
  std::ifstream file(argc == 2 ? argv[1] : "");
  phat::index rows = 0;
  phat::index cols = 0;
  phat::index count = 0;
  file >> rows >> cols >> count;
  if (BY_ROWS) std::swap(rows, cols);
  // PHAT's matrices are square.
  std::vector<phat::column> columns(std::max(rows, cols));
  for (phat::index i = 0, j = 0; count-- > 0 && file >> i >> j;) {
    if (BY_ROWS) std::swap(i, j);
    columns[j].push_back(rows - 1 - i);
  }
  for (phat::column& column : columns) std::sort(column.begin(), column.end());
  using Matrix = phat::boundary_matrix<phat::bit_tree_pivot_column>;
  std::unique_ptr<Matrix> matrix;
  bench::serve(
      [&] {
        matrix = std::make_unique<Matrix>();
        matrix->set_num_cols(static_cast<phat::index>(columns.size()));
        for (std::size_t j = 0; j < columns.size(); ++j) {
          matrix->set_col(static_cast<phat::index>(j), columns[j]);
        }
      },
      [&] {
        phat::standard_reduction()(*matrix);
        phat::index rank = 0;
        for (phat::index j = 0; j < cols; ++j) rank += matrix->is_empty(j) ? 0 : 1;
        return rank;
      });
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
