#include "rational/lifting/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "rational/lifting/solve.hpp"
#include "rational/pivots.hpp"

namespace rpm {
namespace {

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
  constexpr Costs kNever{INFINITY, INFINITY, INFINITY};
  if (proves_profiles_) {
    find_corners(limit);
  } else if (doubt.pivot_steps(pivots) == 0) {
    add_corner(a.rows(), a.cols(), a.rows(), a.cols(), pivots.rank);
  } else {
    total_ = kNever;
  }
  total_ = competes(limit) ? total_ : kNever;
}

bool Certificate::competes(double limit) const {
  return total_.worst <= limit ||
         (total_.shortest <= limit && total_.start <= tuning::kCertificateRisk * limit);
}

// The first system of a claim shows how long the others will be. So of a budget that is too small,
// only the start and one system's part are lost, and each of those is kept to kCertificateRisk.
double Certificate::stake() const {
  const auto claims = static_cast<double>(claims_[0].size() + claims_[1].size());
  return std::min(tuning::kCertificateRisk * (total_.sides + 1) / (claims + 1),
                  tuning::kMostCertificateStake);
}

double Certificate::best() const {
  return std::min(worst(),
                  std::max(total_.shortest, stake() * total_.start / tuning::kCertificateRisk));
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
  for (Index i = 0; i < m && competes(limit); ++i) {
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
  const auto costs_of = [&](Index equations, Index sides) {
    const SystemSize size{equations, rank, sides, entry_bits_, entry_bits_, bits};
    const LiftingCosts lifting(size);
    const double worst = size.cost();
    const double copying =
        tuning::kImageEntryCost * static_cast<double>(nonzero_rows * nonzero_cols);
    return Costs{copying + worst, copying + std::min(worst, lifting.total(0)),
                 copying + std::min(worst, lifting.start()), static_cast<double>(sides)};
  };
  const std::array<Claim, 2> ways = {
      Claim{rows, cols, costs_of(nonzero_rows, nonzero_cols - rank)},
      Claim{cols, rows, costs_of(nonzero_cols, nonzero_rows - rank)}};
  std::array<Costs, 2> added = {ways[0].costs, ways[1].costs};
  for (int side = 0; side < 2; ++side) {
    if (const auto covered = claims_[side].find(ways[side].rows); covered != claims_[side].end()) {
      added[side].add(covered->second.costs, -1);
    }
  }
  // Corners come from the top down and from left to right, so each claim is wider than the last.
  const int side = added[1].worst < added[0].worst ? 1 : 0;
  claims_[side][ways[side].rows] = ways[side];
  total_.add(added[side], 1);
  total_.add({tuning::kCornerCost, tuning::kCornerCost, tuning::kCornerCost}, 1);
}

// What the budget lacks is shared among the claims whose cost is uncertain. Each is struck off once
// it is proved.
Turn Certificate::advance(double budget) {
  const double shortfall =
      budget >= total_.worst
          ? 0
          : (total_.worst - budget) / std::max(total_.worst - total_.shortest, 1.0);
  for (int side = 0; side < 2; ++side) {
    for (auto next = claims_[side].begin(); next != claims_[side].end();
         next = claims_[side].erase(next)) {
      const Claim& claim = next->second;
      const double part =
          claim.costs.worst - shortfall * (claim.costs.worst - claim.costs.shortest);
      if (const Turn turn = check(claim, side == 1, part); turn != Turn::kWon) {
        return turn;
      }
    }
  }
  return Turn::kWon;
}

// Each column with no pivot must be a combination of the columns with a pivot to its left.
Turn Certificate::check(const Claim& claim, bool transposed, double budget) {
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
  const IntegerMatrix basis(a_, rows, cols, meter_, transposed);
  const IntegerMatrix sides(a_, free, rows, meter_, !transposed);
  Solutions x(sides.rows(), basis.cols());
  const std::optional<bool> solved =
      claim.costs.worst <= budget
          ? solve_systems(x, {basis, sides}, meter_)
          : solve_by_lifting(x, {basis, sides}, meter_, meter_.spent() + budget);
  if (solved != true) {
    return solved.has_value() ? Turn::kLost : Turn::kUnfinished;
  }
  for (Index t = 0; t < sides.rows() && proves_profiles_; ++t) {
    for (Index k = 0; k < x.numerators.cols(); ++k) {
      if (cols[k] > free[t] && fmpz_is_zero(x.numerators.at(t, k)) == 0) {
        return Turn::kLost;
      }
    }
  }
  return Turn::kWon;
}

Rival pivots_by_certificate(const Case& c) {
  const auto plan =
      std::make_shared<Certificate>(c.a, c.outcome.pivots, c.options, c.doubt, c.bits, c.to_beat);
  // A turn that is too short is lost, which only one that is not the favourite need risk.
  return {"certificate", plan->worst(), [plan](double budget) { return plan->advance(budget); },
          plan->worst() <= c.to_beat ? plan->worst() : plan->best(), plan->stake()};
}

}  // namespace rpm
