// Boundary and Macaulay matrices come in an order that is better than any choice of pivots, and
// many others in one that is far worse. So the elimination in the given order runs, and whenever it
// learns what it will cost, the one that chooses its pivots may spend a share of that.
#include "sparse/basis.hpp"

#include "sparse/profile.hpp"
#include "sparse/rearrange.hpp"
#include "sparse/scalars.hpp"

namespace rpm {
namespace {

class FreeRival {
 public:
  FreeRival(const SparseMatrix& a, bool first_rows, const Steering& steering)
      : a_(a), first_rows_(first_rows), steering_(steering) {}

  [[nodiscard]] double spent() const { return meter_.spent(); }

  std::optional<Pivots> advance(double limit) {
    const double pass = tuning::kSparsePassCost * static_cast<double>(a_.entries());
    if (steering_.free_share == 0 || limit <= (tuning::kFreeStartPasses + 1) * pass) {
      return std::nullopt;
    }
    if (!solver_) {
      if (!elimination_) {
        transpose_ = first_rows_ ? transposed(a_, meter_) : SparseMatrix();
        elimination_ = FreeElimination::of(first_rows_ ? transpose_ : a_, meter_, steering_);
      }
      std::optional<FreeFactors> factors = elimination_->advance(limit);
      if (!factors) {
        return std::nullopt;
      }
      elimination_.reset();
      Pivots& pivots = factors->pivots;
      if (!first_rows_) {
        return std::move(pivots);
      }
      if (other_rows(a_, pivots.cols).empty()) {
        return Pivots{pivots.rank, std::move(pivots.cols), std::move(pivots.rows)};
      }
      solver_.emplace(*std::move(factors), meter_);
    }
    if (limit < 2 * refused_) {  // this part starts again each time
      return std::nullopt;
    }
    refused_ = limit;
    auto rows = first_columns(transpose_, *solver_, meter_, steering_, limit);
    // A basis of the rows and any basis of the columns meet in an invertible minor.
    const Pivots& pivots = solver_->pivots();
    return rows ? std::optional(Pivots{pivots.rank, *std::move(rows), pivots.rows}) : std::nullopt;
  }

 private:
  const SparseMatrix& a_;
  bool first_rows_;
  const Steering& steering_;
  Meter meter_;
  SparseMatrix transpose_;
  std::unique_ptr<FreeElimination> elimination_;
  std::optional<MinorSolver> solver_;
  double refused_ = 0;
};

std::vector<Index> marked(const Array<char>& marks) {
  std::vector<Index> lines;
  require_memory(2 * sizeof(Index) * static_cast<double>(marks.size()));
  for (Index line = 0; line < static_cast<Index>(marks.size()); ++line) {
    if (marks[line] != 0) {
      lines.push_back(line);
    }
  }
  return lines;
}

}  // namespace

std::vector<Index> other_rows(const SparseMatrix& a, const std::vector<Index>& listed) {
  Array<char> marks(a.rows());
  for (Index i = 0; i < a.rows(); ++i) {
    marks[i] = a.starts[i] < a.starts[i + 1] ? 1 : 0;
  }
  for (const Index i : listed) {
    marks[i] = 0;
  }
  return marked(marks);
}

// A column is outside the profile if some vector of the kernel ends there. So those columns are the
// rank profile of any basis of the kernel, read backwards.
std::optional<std::vector<Index>> first_columns(const SparseMatrix& a, const MinorSolver& solver,
                                                Meter& meter, const Steering& steering,
                                                double limit) {
  const Pivots& pivots = solver.pivots();
  Array<char> marks(a.cols);
  for (const Index j : a.columns) {
    marks[j] = 1;
  }
  Array<char> is_free = marks;
  std::vector<Index> source(a.cols, -1);  // the row of x for each column, backwards
  for (Index k = 0; k < pivots.rank; ++k) {
    is_free[pivots.cols[k]] = 0;
    source[a.cols - 1 - pivots.cols[k]] = k;
  }
  const std::vector<Index> free = marked(is_free);
  std::optional<SparseMatrix> x =
      solver.solve(taken(a, pivots.rows, free, Part::kAll, meter), meter, steering, limit);
  if (!x) {
    return std::nullopt;
  }
  with_scalars(a, meter, [&](const auto& s) {  // the signs of its rows do not matter
    Scalar one(s);
    s.set_one(one);
    for (Index t = 0; t < x->cols; ++t) {
      source[a.cols - 1 - free[t]] = x->rows();
      append(s, *x, t, one);
      x->end_row();
    }
  });
  *x = taken(*x, source, identity_order(x->cols), Part::kAll, meter);
  const std::optional<Pivots> ends =
      sparse_profile(*x, meter, limit, [&](double ahead) { return meter.spent() + ahead > limit; });
  if (!ends) {
    return std::nullopt;
  }
  for (const Index i : ends->rows) {
    marks[a.cols - 1 - i] = 0;
  }
  return marked(marks);
}

std::optional<Pivots> sparse_basis(const SparseMatrix& a, bool first_rows, Meter& meter,
                                   const Steering& steering, double limit) {
  const double start = meter.spent();
  FreeRival rival(a, first_rows, steering);
  // Each row too many adds a vector to the kernel that the profile is read from.
  const double excess =
      first_rows ? static_cast<double>(a.rows() - a.cols) / static_cast<double>(a.cols + 1) : 0;
  const double share = steering.free_share / (1 + tuning::kExcessRowWeight * std::max(excess, 0.0));
  std::optional<Pivots> pivots;
  std::optional<Pivots> in_order = sparse_profile(a, meter, limit, [&](double ahead) {
    const double expected = std::min(meter.spent() + ahead, limit) - start;
    pivots = rival.advance(share * expected);
    return pivots.has_value();
  });
  meter.spend(rival.spent(), 0);
  if (in_order) {
    pivots = std::move(in_order);
  }
  if (pivots) {
    std::sort(pivots->rows.begin(), pivots->rows.end());
    std::sort(pivots->cols.begin(), pivots->cols.end());
  }
  return pivots;
}

}  // namespace rpm
