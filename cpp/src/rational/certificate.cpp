#include "rational/certificate.hpp"

#include <algorithm>
#include <limits>

namespace rpm {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();

std::vector<Index> marked(const std::vector<char>& marks) {
  std::vector<Index> lines;
  for (std::size_t line = 0; line < marks.size(); ++line) {
    if (marks[line] != 0) {
      lines.push_back(static_cast<Index>(line));
    }
  }
  return lines;
}

// The pivots of these strategies are the ones of the rank profile matrix, in an order that it
// fixes.
bool reveals_profile_matrix(const Options& options) {
  const bool rows_rotate = options.row_move == Move::kRotation;
  const bool columns_rotate = options.column_move == Move::kRotation;
  return (options.search == Search::kLexicographic && columns_rotate) ||
         (options.search == Search::kReverseLexicographic && rows_rotate) ||
         (options.search == Search::kProduct && rows_rotate && columns_rotate);
}

}  // namespace

Certificate::Certificate(const IntegerMatrix& a, const Pivots& pivots, const Options& options,
                         const Doubt& doubt, const std::vector<double>& bits, double limit)
    : a_(a),
      pivots_(pivots),
      doubt_(doubt),
      bits_(bits),
      entry_bits_(static_cast<double>(a.bits())),
      proves_profiles_(reveals_profile_matrix(options)) {
  if (proves_profiles_) {
    find_corners(limit);
  } else if (doubt.pivot_steps(pivots) == 0) {
    add_corner(a.rows(), a.cols(), a.rows(), a.cols(), pivots.rank);
  } else {
    cost_ = kNever;
  }
  cost_ = cost_ <= limit ? cost_ : kNever;
}

// Rows and columns of zeros are left out. The diagram of the pivots is the set of positions with no
// pivot at or before them in their row, nor in their column. The essential set is its bottom right
// corners: the positions whose neighbours below and to the right are outside it.
void Certificate::find_corners(double limit) {
  const std::vector<Index> rows = marked(doubt_.nonzero_rows());
  const std::vector<Index> cols = marked(doubt_.nonzero_cols());
  const auto m = static_cast<Index>(rows.size());
  const auto n = static_cast<Index>(cols.size());
  // Where each line has its pivot: past the end if it has none. One more line closes the diagram.
  std::vector<Index> col_of(m + 1, n);
  std::vector<Index> row_of(n + 1, m);
  col_of[m] = row_of[n] = -1;
  for (Index k = 0; k < pivots_.rank; ++k) {
    const Index i = std::lower_bound(rows.begin(), rows.end(), pivots_.rows[k]) - rows.begin();
    const Index j = std::lower_bound(cols.begin(), cols.end(), pivots_.cols[k]) - cols.begin();
    col_of[i] = j;
    row_of[j] = i;
  }
  for (Index i = 0; i < m && cost_ <= limit; ++i) {
    for (Index j = 0, rank = 0; j < col_of[i] && col_of[i + 1] < col_of[i]; ++j) {
      rank += row_of[j] <= i ? 1 : 0;
      if (row_of[j] > i && col_of[i + 1] <= j && (row_of[j + 1] <= i || col_of[i] == j + 1)) {
        add_corner(rows[i] + 1, cols[j] + 1, i + 1, j + 1, rank);
      }
    }
    checkpoint(static_cast<double>(n));
  }
}

void Certificate::add_corner(Index rows, Index cols, Index nonzero_rows, Index nonzero_cols,
                             Index rank) {
  const double bits = bits_[std::min<std::size_t>(rank, bits_.size() - 1)];
  const std::array<Claim, 2> ways = {
      Claim{rows, cols,
            SystemSize{nonzero_rows, rank, nonzero_cols - rank, entry_bits_, bits}.cost()},
      Claim{cols, rows,
            SystemSize{nonzero_cols, rank, nonzero_rows - rank, entry_bits_, bits}.cost()}};
  std::array<double, 2> added{};
  for (int side = 0; side < 2; ++side) {
    const auto covered = claims_[side].find(ways[side].rows);
    added[side] = ways[side].cost - (covered == claims_[side].end() ? 0 : covered->second.cost);
  }
  // Corners come from the top down and from left to right, so each claim is wider than the last.
  const int side = added[1] < added[0] ? 1 : 0;
  claims_[side][ways[side].rows] = ways[side];
  cost_ += added[side] + tuning::kImageEntryCost * static_cast<double>(nonzero_rows * nonzero_cols);
}

bool Certificate::holds(Meter& meter) const {
  for (int side = 0; side < 2; ++side) {
    for (const auto& [rows, claim] : claims_[side]) {
      if (!holds(claim, side == 1, meter)) {
        return false;
      }
    }
  }
  return true;
}

// Each column with no pivot must be a combination of the columns with a pivot to its left.
bool Certificate::holds(const Claim& claim, bool transposed, Meter& meter) const {
  std::vector<char> other_rows = transposed ? doubt_.nonzero_cols() : doubt_.nonzero_rows();
  std::vector<char> other_cols = transposed ? doubt_.nonzero_rows() : doubt_.nonzero_cols();
  other_rows.resize(claim.rows);
  other_cols.resize(claim.cols);
  std::vector<Index> rows;
  std::vector<Index> cols;
  for (Index k = 0; k < pivots_.rank; ++k) {
    const Index i = (transposed ? pivots_.cols : pivots_.rows)[k];
    const Index j = (transposed ? pivots_.rows : pivots_.cols)[k];
    if (i < claim.rows && j < claim.cols) {
      rows.push_back(i);
      cols.push_back(j);
      other_rows[i] = other_cols[j] = 0;
    }
  }
  const std::vector<Index> below = marked(other_rows);
  const std::vector<Index> free = marked(other_cols);
  rows.insert(rows.end(), below.begin(), below.end());
  const IntegerMatrix sides(a_, free, rows, meter, !transposed);
  Solutions x(sides.rows(), static_cast<Index>(cols.size()));
  if (!solve_systems(x, IntegerMatrix(a_, rows, cols, meter, transposed), sides, meter)) {
    return false;
  }
  for (Index t = 0; t < sides.rows() && proves_profiles_; ++t) {
    for (Index k = 0; k < x.numerators.cols(); ++k) {
      if (cols[k] > free[t] && fmpz_is_zero(x.numerators.at(t, k)) == 0) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace rpm
