#include "krylov/subspace.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "elimination/elimination.hpp"
#include "elimination/permute.hpp"
#include "elimination/triangular.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

constexpr Index kTail = ShiftedForm::kTail;

std::vector<Index> inverse_of(const std::vector<Index>& order) {
  std::vector<Index> places(order.size());
  for (std::size_t k = 0; k < order.size(); ++k) {
    places[order[k]] = static_cast<Index>(k);
  }
  return places;
}

}  // namespace

Subspace::Subspace(const ShiftedForm& a, Window vectors)
    : a_(a),
      field_(a.field()),
      inverses_(field_, 1, a.size()),
      columns_(a.size()),
      growing_(vectors.rows, kTail),
      multipliers_(Block::zero(field_, std::min(vectors.rows, a.size()), a.size())) {
  std::iota(columns_.begin(), columns_.end(), 0);
  Block front(field_, vectors);
  // The length of the chains doubles between eliminations, so at most half the products are wasted.
  for (Index length = 0; !growing_.empty();) {
    const Index enough = (a.size() - rank_ + front.rows - 1) / front.rows + 1;
    const Index wanted = std::max<Index>(length, 2);
    const Index levels = enough <= wanted + wanted / 2 ? enough : wanted;
    const Block last = grow(front, levels);
    front.rows = last.rows;
    if (last.rows > 0) {
      a.apply(front, last);
    }
    length += levels;
  }
}

Block Subspace::grow(Window front, Index levels) {
  const Index width = front.rows;
  const Index count = width * levels;
  const Index known = rank_;
  if (known + count > factors_.rows) {
    // Room for the next elimination or two as well, as far as they can go.
    const Index room = std::min(4 * (known + count), a_.size() + 2 * width);
    Block larger(field_, std::max(known + count, room), a_.size());
    if (known > 0) {
      field_.copy(larger.row_range(0, known), factors_.row_range(0, known));
    }
    factors_ = std::move(larger);
  }
  const auto level = [&](Index t) { return factors_.row_range(known + t * width, width); };
  field_.copy(level(0), front);
  for (Index t = 1; t < levels; ++t) {
    a_.apply(level(t), level(t - 1));
  }
  Block last(field_, level(levels - 1));

  std::vector<Index> rows(count);
  rank_ += eliminate(count, rows.data());
  next_.resize(rank_, kTail);
  // Once a vector depends on those before it, so do all that follow it in its chain.
  const std::vector<Index> places = inverse_of(rows);
  Index kept = 0;
  for (Index i = 0; i < width; ++i) {
    Index tail = growing_[i];
    Index k = i;
    for (; k < count && known + places[k] < rank_; k += width) {
      if (tail != kTail) {
        next_[tail] = known + places[k];
      }
      tail = known + places[k];
    }
    if (k >= count) {
      if (kept != i) {
        field_.copy(last.row(kept), last.row(i));
      }
      growing_[kept++] = tail;
    } else if (tail != kTail) {
      field_.copy(multipliers_.sub(static_cast<Index>(ends_.size()), 0, 1, rank_),
                  factors_.sub(known + places[k], 0, 1, rank_));
      ends_.push_back(tail);
    }
  }
  growing_.resize(kept);
  last.rows = kept;
  return last;
}

void Subspace::reduce(Window x) const {
  if (rank_ == 0) {
    return;
  }
  const Window u = factors_.row_range(0, rank_);
  permute_columns(field_, x, columns_.data());
  solve_triangular(field_, x.col_range(0, rank_), {u, Part::kUpper, inverses_}, Side::kRight);
  field_.submul(x.from(0, rank_), x.col_range(0, rank_), u.from(0, rank_));
}

Index Subspace::eliminate(Index count, Index* rows) {
  const Window x = factors_.row_range(rank_, count);
  reduce(x);
  const Window rest = x.from(0, rank_);
  if (rest.empty()) {
    std::iota(rows, rows + count, 0);
    return 0;
  }
  const ScratchIndices order(rest.cols);
  const Index rank = quiet_slab({field_, rest, rows, order.data(), inverses_.from(0, rank_)});
  permute_rows(field_, x.col_range(0, rank_), rows);
  permute_columns(field_, factors_.sub(0, rank_, rank_, rest.cols), order.data());
  permute_labels(columns_.data() + rank_, order.data(), rest.cols);
  return rank;
}

void Subspace::change_basis(Window multipliers) const {
  solve_triangular(field_, multipliers, {factors_, Part::kLower, {}}, Side::kRight);
  reverse_columns(field_, multipliers);
}

ShiftedForm Subspace::restriction() const {
  std::vector<Index> order(ends_.size());
  std::iota(order.begin(), order.end(), 0);
  std::sort(order.begin(), order.end(), [&](Index i, Index j) { return ends_[i] > ends_[j]; });
  Block relations(field_, multipliers_.sub(0, 0, static_cast<Index>(order.size()), rank_));
  permute_rows(field_, relations, order.data());
  change_basis(relations);
  field_.negate(relations);
  std::vector<Index> next(next_.rbegin(), next_.rend());
  for (Index& j : next) {
    j = j == kTail ? kTail : rank_ - 1 - j;
  }
  return {field_, std::move(next), std::move(relations)};
}

ShiftedForm Subspace::quotient() const {
  const std::vector<Index> places = inverse_of(columns_);
  std::vector<Index> next(a_.size() - rank_);
  for (Index k = rank_; k < a_.size(); ++k) {
    const Index j = a_.next()[columns_[k]];
    next[k - rank_] = j == kTail || places[j] < rank_ ? kTail : places[j] - rank_;
  }
  // The columns with no pivot have kept their order.
  const Block rows(field_, std::count(next.begin(), next.end(), kTail), a_.size());
  for (Index j = 0, relation = 0, i = 0; j < a_.size(); ++j) {
    const Index successor = a_.next()[j];
    if (places[j] >= rank_ && next[places[j] - rank_] == kTail) {
      const Window row = rows.row(i++);
      if (successor == kTail) {
        field_.copy(row, a_.relations().row(relation));
      } else {
        field_.clear(row);
        field_.set_one(row.column(successor));
        field_.negate(row.column(successor));
      }
    }
    relation += successor == kTail ? 1 : 0;
  }
  reduce(rows);
  return {field_, std::move(next), Block(field_, rows.from(0, rank_))};
}

Block Subspace::coordinates(Block vectors) const {
  reduce(vectors);
  vectors.cols = rank_;
  change_basis(vectors);
  return vectors;
}

void Subspace::lift(Window to, Window vectors) const {
  field_.clear(to.col_range(0, rank_));
  field_.copy(to.from(0, rank_), vectors);
  permute_columns(field_, to, inverse_of(columns_).data());
}

}  // namespace rpm
