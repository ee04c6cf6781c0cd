// The symmetric factorization, by a recursion on the rows.
//
// The pivot is the first non-zero entry (i, j) in lexicographic order, so j >= i. Its row, divided
// by it, is column j of L. An ordinary elimination of the top rows finds the same pivots and the
// same rows, besides the mirror images (j, i), which are dropped. Call those columns of L the rows
// of Y, and J their indices. What the pivots take away from A is
//
//   Y^T E Y + W^T Y + Y^T W,
//
// where E is diagonal, and W has a non-zero row only for a pair, j > i. On the columns J, Y is unit
// upper triangular and W strictly so. So Y_J^-T A_JJ Y_J^-1 is E + X + X^T, with X strictly upper
// triangular, and W = Y_J^-T A_J - (X^T + E) Y. Column i of L is (W + E Y / 2) / pivot. In
// characteristic 2 it is W / pivot, and E stays in D.
#include <algorithm>
#include <numeric>
#include <stdexcept>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "rpm/structured.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "structured/square.hpp"
#include "tuning/elimination.hpp"

namespace rpm {
namespace {

class Symmetric {
 public:
  Symmetric(const Field& field, Window a, SymmetricPivots& d)
      : field_(field),
        whole_(a),
        d_(whole(d.entries)),
        partners_(d.partners),
        labels_(a.rows),
        stored_at_(a.rows),
        minus_half_(field, 1, 1) {
    std::iota(labels_.begin(), labels_.end(), 0);
    const ScratchWindow x(field, 1, 2);
    field.clear(x);
    field.set_one(x.column(0));
    field.submul(x.column(1), x.column(0), x.column(0));
    field.submul(x.column(1), x.column(0), x.column(0));
    field.clear(minus_half_);
    even_ = field.first_nonzero(x.column(1)) == 1;
    if (!even_) {
      field.invert(minus_half_, x.column(1));
    }
  }

  // What is left to eliminate stays at the bottom right. Each row above it holds a column of L.
  void run() {
    for (Window a = whole_; a.rows > 0;) {
      report_progress(1 - static_cast<double>(a.rows) / static_cast<double>(whole_.rows));
      const Index base = field_.base_size();
      const Index bases = std::max<Index>(2, a.rows / tuning::kSymmetricSlabShare / base);
      a = eliminate_top(a, std::min(a.rows, bases * base));
    }
    permute_rows(field_, whole_, stored_at_.data());
    mirror_upper_triangle(field_, whole_);
    for (Index i = 0; i < whole_.rows; ++i) {
      field_.clear(whole_.row(i).from(0, i));
      field_.set_one(whole_.entry(i, i));
    }
  }

 private:
  struct Pivot {
    Index i, j;
    Index number;  // in the ordinary elimination
  };

  // Takes the pivots of the first `height` rows. Returns what is left to eliminate. Of either, only
  // the upper triangle counts.
  Window eliminate_top(Window a, Index height) {
    const Index m = a.rows;
    const ScratchWindow memory(field_, 2 * height, m);
    const Window lu = memory.row_range(0, height);
    const ScratchWindow inverses(field_, 1, height);
    std::vector<Index> rows(height);
    std::vector<Index> cols(m);
    mirror_upper_triangle(field_, a.sub(0, 0, height, height));
    field_.copy(lu, a.row_range(0, height));
    const Index rank = quiet_slab({field_, lu, rows.data(), cols.data(), inverses});
    std::vector<Pivot> pivots;
    std::vector<Index> pairs;  // positions in `pivots`
    for (Index t = 0; t < rank; ++t) {
      if (cols[t] > rows[t]) {
        pairs.push_back(static_cast<Index>(pivots.size()));
      }
      if (cols[t] >= rows[t]) {
        pivots.push_back({rows[t], cols[t], t});
      }
    }
    const auto k = static_cast<Index>(pivots.size());
    const auto q = static_cast<Index>(pairs.size());

    // The update is left^T * right: Y and W against E Y + W and Y. Left ends with a zero column.
    const ScratchWindow left(field_, k + q, m + 1);
    const Window right = memory.row_range(0, k + q);
    std::vector<Index> place(m);
    for (Index j = 0; j < m; ++j) {
      place[cols[j]] = j;
    }
    for (Index t = 0; t < k; ++t) {
      const auto [i, j, number] = pivots[t];
      field_.clear(lu.sub(number, 0, 1, number));
      if (number != t) {
        field_.copy(lu.row(t), lu.row(number));
      }
    }
    permute_columns(field_, lu.row_range(0, k), place.data());  // which `right` starts with
    const Window y = left.sub(0, 0, k, m);
    field_.copy(y, right.row_range(0, k));
    field_.clear(left.column(m));
    for (Index t = 0; t < k; ++t) {
      const auto [i, j, number] = pivots[t];
      partners_[labels_[i]] = labels_[j];
      partners_[labels_[j]] = labels_[i];
      field_.copy(d_.entry(0, labels_[i]), y.entry(t, j));
      field_.copy(d_.entry(0, labels_[j]), y.entry(t, j));
      field_.scale(y.row(t).from(0, j), inverses.column(number));
    }
    std::vector<Index> alive = unused(pivots, height, m);
    // Whole rows are read for the pivots. Those below the top lie from `first` to `end`.
    Index first = m;
    Index end = 0;
    for (const Pivot& pivot : pivots) {
      first = pivot.j >= height ? std::min(first, pivot.j) : first;
      end = std::max(end, pivot.j + 1);
    }
    mirror_upper_triangle(field_, a.sub(0, 0, end, end), first);
    const Window w = left.sub(k, 0, q, m);
    const ScratchWindow e(field_, q, 1);
    find_pairs(a, y, pivots, pairs, w, e);
    for (Index s = 0; s < q; ++s) {
      const Window row = right.row(pairs[s]);
      field_.copy(right.row(k + s), y.row(pairs[s]));
      field_.copy(row, w.row(s));
      field_.negate(e.row(s));
      field_.submul(row, e.row(s), y.row(pairs[s]));
      field_.negate(e.row(s));
    }

    const Window rest = update(a, height, alive, left, right);

    for (Index s = 0; s < q; ++s) {
      const auto [i, j, number] = pivots[pairs[s]];
      if (even_) {
        field_.copy(d_.entry(1, labels_[j]), e.row(s));
      }
      field_.scale(e.row(s), minus_half_);
      field_.submul(w.row(s), e.row(s), y.row(pairs[s]));
      field_.scale(w.row(s), inverses.column(number));
    }
    keep_columns(left, pivots, pairs, height);
    for (Index& index : alive) {
      index = labels_[height + index];
    }
    labels_ = std::move(alive);
    return rest;
  }

  // The rows of W and the entries of E for the pairs.
  void find_pairs(Window a, Window y, const std::vector<Pivot>& pivots,
                  const std::vector<Index>& pairs, Window w, Window e) const {
    const Index q = w.rows;
    if (q == 0) {
      return;
    }
    const Index k = pairs.back() + 1;  // later pivots have no part in it
    std::vector<Index> chosen(k);
    const ScratchWindow a_j(field_, k, a.cols);
    const ScratchWindow ones(field_, 1, k);
    for (Index t = 0; t < k; ++t) {
      chosen[t] = pivots[t].j;
      field_.copy(a_j.row(t), a.row(chosen[t]));
      field_.set_one(ones.column(t));
    }
    const ScratchWindow y_j(field_, k, k);
    field_.gather_columns(y_j, y.row_range(0, k), chosen.data());
    const Triangle triangle{y_j, Part::kUpper, ones};
    const ScratchWindow minus_units(field_, k, q);
    field_.clear(minus_units);
    for (Index s = 0; s < q; ++s) {
      field_.set_one(minus_units.entry(pairs[s], s));
    }
    field_.negate(minus_units);
    solve_triangular(field_, minus_units, triangle, Side::kLeft);
    const ScratchWindow x(field_, q, k);
    field_.transpose(x, minus_units);
    field_.clear(w);
    field_.submul(w, x, a_j);
    field_.gather_columns(x, w, chosen.data());
    solve_triangular(field_, x, triangle, Side::kRight);
    for (Index s = 0; s < q; ++s) {
      field_.copy(e.row(s), x.entry(s, pairs[s]));
      field_.clear(x.row(s).from(0, pairs[s] + 1));
    }
    field_.submul(w, x, y.row_range(0, k));
  }

  // The indices below the top rows that are in no pair, counted from `height`.
  static std::vector<Index> unused(const std::vector<Pivot>& pivots, Index height, Index size) {
    std::vector<Index> alive(size - height);
    std::iota(alive.begin(), alive.end(), 0);
    for (const Pivot& pivot : pivots) {
      if (pivot.j >= height) {
        alive[pivot.j - height] = -1;
      }
    }
    alive.erase(std::remove(alive.begin(), alive.end(), -1), alive.end());
    return alive;
  }

  // Moves the rows and columns `alive` together, and subtracts left^T * right from them.
  [[nodiscard]] Window update(Window a, Index height, const std::vector<Index>& alive, Window left,
                              Window right) const {
    const auto size = static_cast<Index>(alive.size());
    const Window below = a.from(height, height);
    const Index gone = below.rows - size;
    const Window rest = below.from(gone, gone);
    const ScratchWindow transposed(field_, below.rows, left.rows);
    field_.transpose(transposed, left.col_range(height, below.rows));
    if (gone > 0) {
      std::vector<Index> order(gone, 0);
      order.insert(order.end(), alive.begin(), alive.end());
      Index moved = gone;  // the lines from it on stay
      for (Index i = below.rows - 1; i >= gone; --i) {
        if (order[i] != i) {
          moved = std::max(moved, i + 1);
          field_.copy(below.row(i).from(0, order[i]), below.row(order[i]).from(0, order[i]));
          field_.copy(transposed.row(i), transposed.row(order[i]));
        }
      }
      permute_columns(field_, below.row_range(gone, moved - gone), order.data());
      permute_columns(field_, right.from(0, height), order.data());
    }
    symmetric_submul(field_, rest, transposed.from(gone, 0), right.from(0, height + gone));
    return rest;
  }

  // Writes the rows of `found` as columns of L, with zeros at the indices that went before. The top
  // rows that have no pivot get a column of zeros.
  void keep_columns(Window found, const std::vector<Pivot>& pivots, const std::vector<Index>& pairs,
                    Index height) {
    const Index m = found.cols - 1;
    const Index first = labels_.front();
    Index row = whole_.rows - m;
    const Window to = whole_.row_range(row, found.rows);
    std::vector<Index> order(to.cols - first, m);
    for (Index j = 0; j < m; ++j) {
      order[labels_[j] - first] = j;
    }
    field_.gather_columns(to.from(0, first), found, order.data());
    for (const Pivot& pivot : pivots) {
      stored_at_[labels_[pivot.j]] = row++;
    }
    for (const Index t : pairs) {
      stored_at_[labels_[pivots[t].i]] = row++;
    }
    for (Index i = 0; i < height; ++i) {
      if (partners_[labels_[i]] < 0) {
        field_.clear(whole_.row(row));
        stored_at_[labels_[i]] = row++;
      }
    }
  }

  const Field& field_;
  Window whole_;
  Window d_;
  std::vector<Index>& partners_;
  std::vector<Index> labels_;     // the index in A of each row that is left
  std::vector<Index> stored_at_;  // the row that holds each column of L
  ScratchWindow minus_half_;      // zero in characteristic 2
  bool even_;
};

}  // namespace

SymmetricPivots ldlt(Matrix& a) {
  const Field& field = field_of(a);
  const Session session;
  if (!is_symmetric(field, whole(a))) {
    throw std::invalid_argument("the matrix must be symmetric");
  }
  SymmetricPivots d{std::vector<Index>(a.rows(), -1), Matrix(a.field(), 2, a.rows())};
  Symmetric(field, whole(a), d).run();
  return d;
}

}  // namespace rpm
