// Adding an earlier row to a later one keeps the rank profile matrix, and so does adding an earlier
// column to a later one, or transposing. Every step here is made of those, and replaces the matrix
// with a smaller one whose rank profile matrix is what remains to be found:
//
//  - With at most two entries in each row, the whole elimination is a union-find.
//  - An entry that is the first in its row and in its column is a pivot. If there are many, they
//    are all removed at once, which leaves their Schur complement.
//  - Otherwise rows are reduced one by one, and so are columns, taking turns. Either may finish.
//    Once neither gains on the cost of a dense elimination, the rest is a Schur complement too.
//  - A complement that is narrow or filled in goes to the dense elimination, in its order.
#include "sparse/profile.hpp"

#include <cmath>
#include <numeric>

#include "elimination/elimination.hpp"
#include "sparse/dense.hpp"
#include "sparse/graph.hpp"
#include "sparse/rearrange.hpp"
#include "sparse/remainder.hpp"
#include "sparse/row_reduction.hpp"
#include "sparse/schur.hpp"

namespace rpm {
namespace {

// One direction of the elimination line by line.
struct Direction {
  const SparseMatrix* matrix = nullptr;
  std::unique_ptr<RowReduction> reduction;
  double dense_finish = INFINITY;  // what it would cost to hand over now
  double sparse_finish = 0;        // and to go on, at the rate of the last turn
  bool gains = true;

  [[nodiscard]] double finish() const { return std::min(dense_finish, sparse_finish); }
  [[nodiscard]] double believed_finish() const {
    const Index read = matrix->starts[reduction->rows_done()];
    return reduction->reduced().entries() > tuning::kBelievedFill * read ? finish() : 0;
  }
  [[nodiscard]] Index rows_left() const { return matrix->rows() - reduction->rows_done(); }
  [[nodiscard]] Index cols_left() const {
    return matrix->cols - static_cast<Index>(reduction->pivots().size());
  }
};

class ProfileSearch {
 public:
  ProfileSearch(const SparseMatrix& a, Meter& meter, double limit, const Stopper& stops)
      : field_(a.field),
        meter_(meter),
        limit_(limit),
        stops_(stops),
        rest_(a),
        column_of_(a.rows(), -1),
        most_(std::min(a.rows(), a.cols)) {}

  std::optional<Pivots> run() {
    while (!finished_ && rest_.matrix().entries() > 0) {
      if (meter_.spent() > limit_ || is_stopped(pass_cost())) {
        return std::nullopt;
      }
      step();
    }
    Pivots pivots{rank_, {}, {}};
    require_memory(2 * sizeof(Index) * static_cast<double>(rank_));
    pivots.rows.reserve(rank_);
    pivots.cols.reserve(rank_);
    for (Index i = 0; i < static_cast<Index>(column_of_.size()); ++i) {
      if (column_of_[i] >= 0) {
        pivots.rows.push_back(i);
        pivots.cols.push_back(column_of_[i]);
      }
    }
    return pivots;
  }

 private:
  [[nodiscard]] double pass_cost() const {
    return tuning::kSparsePassCost * static_cast<double>(rest_.matrix().entries());
  }

  bool is_stopped(double ahead) {
    if (stops_ && limit_ >= 0 && stops_(ahead)) {
      limit_ = -1;
    }
    return limit_ < 0;
  }

  void found(Index i, Index j) {
    const auto [row, col] = rest_.origin(i, j);
    column_of_[row] = col;
    ++rank_;
  }

  // The cost of a dense Schur complement of that size, and of its elimination.
  [[nodiscard]] double dense_finish(Index entries, Index rows, Index cols) const {
    return field_ == nullptr
               ? INFINITY
               : dense_schur_cost(*field_, entries, cols) + dense_cost(field_, rows, cols);
  }

  void step() {
    report_progress(static_cast<double>(rank_) / static_cast<double>(most_));
    rest_.drop_empty_lines(meter_);
    const SparseMatrix& given = rest_.matrix();
    if (field_ != nullptr &&
        dense_cost(field_, given.rows(), given.cols) < tuning::kFirstTurnPasses * pass_cost() &&
        dense_fits(field_, given.rows(), given.cols)) {
      Matrix dense = to_dense(given);
      eliminate_densely(whole(dense), [&](Index i, Index j) { found(i, j); });
      return;
    }
    if (given.rows() < given.cols) {  // tails are as long as there are columns with no pivot
      rest_.become_transpose(transposed(given, meter_));
    }
    if (is_graph(rest_.matrix())) {
      join_components();
    } else if (!remove_free_pivots()) {
      reduce_lines();
    }
  }

  template <class Found>
  void eliminate_densely(Window a, const Found& found_at) {
    finished_ = true;
    if (a.empty()) {
      return;
    }
    Array<Index> rows(a.rows);
    Array<Index> cols(a.cols);
    const ScratchWindow inverses(*field_, 1, std::min(a.rows, a.cols));
    const Index rank = slab({*field_, a, rows.data(), cols.data(), inverses});
    meter_.spend(dense_cost(field_, a.rows, a.cols), 0);
    for (Index k = 0; k < rank; ++k) {
      found_at(rows[k], cols[k]);
    }
  }

  void join_components() {
    if (const std::optional<Array<Index>> pivots = graph_pivots(rest_.matrix(), meter_, limit_)) {
      for (Index i = 0; i < rest_.matrix().rows(); ++i) {
        if ((*pivots)[i] >= 0) {
          found(i, (*pivots)[i]);
        }
      }
      finished_ = true;
    }
  }

  bool remove_free_pivots() {
    const SparseMatrix& a = rest_.matrix();
    Array<Index> row_at(a.cols, kNoRow);
    Array<char> is_seen(a.cols);
    Array<Index> others;
    others.reserve(a.rows());
    Index count = 0;
    for (Index i = 0; i < a.rows(); ++i) {
      const Index* const begin = a.columns.data() + a.starts[i];
      const Index* const end = a.columns.data() + a.starts[i + 1];
      if (begin != end && is_seen[*begin] == 0) {
        row_at[*begin] = i;
        ++count;
      } else if (begin != end) {
        others.push_back(i);
      }
      std::for_each(begin, end, [&](Index j) { is_seen[j] = 1; });
    }
    meter_.spend(pass_cost() / 2, 0);
    if (count * tuning::kFreePivotsShare < std::count(is_seen.begin(), is_seen.end(), 1)) {
      return false;
    }
    return remove(a, row_at, others, tuning::kSparseSchurPasses * pass_cost(), false, [&] {
      for (Index j = 0; j < a.cols; ++j) {
        if (row_at[j] != kNoRow) {
          found(row_at[j], j);
        }
      }
    });
  }

  // Replaces the matrix with the Schur complement of some pivots, which `record` notes. Returns
  // false, with nothing changed, if it is not sparse within the budget, unless it is `forced` or
  // so narrow that the dense way is within the budget too.
  template <class Record>
  bool remove(const SparseMatrix& pivots, const Array<Index>& row_at, const Array<Index>& rows,
              double budget, bool forced, const Record& record) {
    const SparseMatrix& a = rest_.matrix();
    const Schur schur(pivots, row_at, a, rows);
    const auto height = static_cast<Index>(rows.size());
    const auto width = static_cast<Index>(schur.columns().size());
    if (height == 0 || width == 0) {
      record();
      return finished_ = true;
    }
    const double densely = dense_finish(pivots.entries() + a.entries(), height, width);
    const bool may_go_dense = (forced || densely <= budget) && dense_fits(field_, height, width);
    budget = may_go_dense ? std::min(budget, tuning::kSparseSchurShare * densely) : budget;
    if (forced && may_go_dense && is_stopped(budget)) {
      return true;
    }
    Array<Index> kept;
    if (budget > pass_cost()) {
      if (auto complement = schur.sparse(kept, std::min(meter_.spent() + budget, limit_), meter_)) {
        record();
        rest_.become(*std::move(complement), std::move(kept), schur.columns());
        return true;
      }
    }
    if (may_go_dense && !is_stopped(densely)) {
      Matrix complement = schur.dense(kept);
      meter_.spend(dense_schur_cost(*field_, a.entries(), width), 0);
      record();
      eliminate_densely(whole(complement).row_range(0, static_cast<Index>(kept.size())),
                        [&](Index i, Index j) { found(kept[i], schur.columns()[j]); });
    }
    return may_go_dense;
  }

  void reduce_lines() {
    std::array<Direction, 2> directions;
    SparseMatrix transpose;
    directions[0].matrix = &rest_.matrix();
    for (double turn = tuning::kFirstTurnPasses * pass_cost(); meter_.spent() <= limit_;
         turn *= 2) {
      for (std::size_t side = 0; side < 2; ++side) {
        Direction& direction = directions[side];
        const Direction& other = directions[1 - side];
        if (!direction.gains) {
          continue;
        }
        if (direction.matrix == nullptr) {
          transpose = transposed(rest_.matrix(), meter_);
          direction.matrix = &transpose;
        }
        turn = std::min(turn,
                        tuning::kTurnShare * std::min(direction.dense_finish, other.dense_finish) +
                            pass_cost());
        const bool behind = other.reduction && direction.finish() > other.finish();
        take_turn(direction, behind ? tuning::kShorterTurn * turn : turn);
        if (direction.rows_left() == 0) {
          record(direction, side == 1);
          finished_ = true;
          return;
        }
        // A direction that would cost more in all than the other's hand-over is of no more use.
        direction.gains &= other.gains || direction.finish() < other.dense_finish * 2;
      }
      if (is_stopped(std::min(directions[0].believed_finish(), directions[1].believed_finish()))) {
        return;
      }
      if (!directions[0].gains && !directions[1].gains) {
        const bool flips = directions[1].dense_finish < directions[0].dense_finish;
        hand_over(directions[flips ? 1 : 0], flips ? &transpose : nullptr);
        return;
      }
    }
  }

  // A direction gains as long as its work lowers the cost of the dense finish by more than it costs
  // itself, or it looks set to finish sooner on its own, or the dense matrix would not fit.
  void take_turn(Direction& direction, double turn) {
    const SparseMatrix& a = *direction.matrix;
    if (!direction.reduction) {
      direction.reduction = RowReduction::of(a, &a == &rest_.matrix(), meter_);
      direction.dense_finish = dense_finish(a.entries(), a.rows(), a.cols);
    }
    const double start = meter_.spent();
    const Index rows_before = direction.rows_left();
    direction.reduction->advance(std::min(start + turn, limit_));
    const double spent = meter_.spent() - start;
    const Index rows = direction.rows_left();
    const Index entries = direction.reduction->reduced().entries() + a.entries() -
                          a.starts[direction.reduction->rows_done()];
    const double before =
        std::exchange(direction.dense_finish, dense_finish(entries, rows, direction.cols_left()));
    direction.sparse_finish =
        spent * static_cast<double>(rows) / static_cast<double>(rows_before - rows);
    direction.gains = field_ == nullptr || before - direction.dense_finish > spent ||
                      direction.sparse_finish < direction.dense_finish ||
                      !dense_fits(field_, rows, direction.cols_left());
    report_progress(1 - static_cast<double>(rows) / static_cast<double>(a.rows()));
  }

  void record(const Direction& direction, bool flipped) {
    for (const auto& [i, j] : direction.reduction->pivots()) {
      flipped ? found(j, i) : found(i, j);
    }
  }

  void hand_over(const Direction& direction, SparseMatrix* transpose) {
    Array<Index> rows(direction.rows_left());
    std::iota(rows.begin(), rows.end(), direction.reduction->rows_done());
    if (transpose != nullptr) {
      rest_.become_transpose(std::move(*transpose));
    }
    // With no budget, it is sparse if it cannot be dense.
    remove(direction.reduction->reduced(), direction.reduction->row_at(), rows, INFINITY, true,
           [&] { record(direction, false); });
  }

  FieldPtr field_;
  Meter& meter_;
  double limit_;
  const Stopper& stops_;
  Remainder rest_;
  Array<Index> column_of_;  // of the pivot in each row of the first matrix, or -1
  Index rank_ = 0;
  Index most_;
  bool finished_ = false;
};

}  // namespace

std::optional<Pivots> sparse_profile(const SparseMatrix& a, Meter& meter, double limit,
                                     const Stopper& stops) {
  return ProfileSearch(a, meter, limit, stops).run();
}

}  // namespace rpm
