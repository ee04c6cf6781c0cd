#include "krylov/shifted_form.hpp"

#include <algorithm>
#include <utility>

#include "elimination/permute.hpp"
#include "krylov/polynomials.hpp"
#include "runtime/session.hpp"

namespace rpm {

ShiftedForm::ShiftedForm(const Field& field, std::vector<Index> next, Block relations)
    : field_(&field), next_(std::move(next)), relations_(std::move(relations)) {
  for (Index j = 0, tail = 0; j < size(); ++j) {
    const bool is_tail = next_[j] == kTail;
    std::vector<Run>& runs = is_tail ? tails_ : shifts_;
    const Index to = is_tail ? tail++ : next_[j];
    if (!runs.empty() && runs.back().from + runs.back().length == j &&
        runs.back().to + runs.back().length == to) {
      ++runs.back().length;
    } else {
      runs.push_back({j, to, 1});
    }
  }
}

ShiftedForm ShiftedForm::of_dense(const Field& field, Window a) {
  Block relations(field, a);
  field.negate(relations);
  return {field, std::vector<Index>(a.rows, kTail), std::move(relations)};
}

void ShiftedForm::apply(Window to, Window from) const {
  const auto move = [&](Window target, const std::vector<Run>& runs) {
    for (const Run& run : runs) {
      field_->copy(target.col_range(run.to, run.length), from.col_range(run.from, run.length));
    }
  };
  field_->clear(to);
  move(to, shifts_);
  if (tails_.size() == 1) {
    field_->submul(to, from.col_range(tails_[0].from, chains()), relations_);
    return;
  }
  const ScratchWindow factors(*field_, from.rows, chains());
  move(factors, tails_);
  field_->submul(to, factors, relations_);
}

Block ShiftedForm::evaluate(Window f, Window vectors) const {
  const Block negated(*field_, f);
  field_->negate(negated);
  Block sum(*field_, vectors);
  Block next(*field_, vectors.rows, size());
  for (Index k = f.cols - 2; k >= 0; --k) {
    apply(next, sum);
    parallel_rows(vectors.rows, static_cast<double>(size() + 20),
                  [&](Index i) { field_->submul(next.row(i), negated.column(k), vectors.row(i)); });
    std::swap(sum, next);
  }
  return sum;
}

void ShiftedForm::list_chains(std::vector<Index>& order, std::vector<Index>& starts) const {
  std::vector<Index> previous(size(), kTail);
  for (Index j = 0; j < size(); ++j) {
    if (next_[j] != kTail) {
      previous[next_[j]] = j;
    }
  }
  starts.assign(1, 0);
  for (Index tail = 0; tail < size(); ++tail) {
    if (next_[tail] == kTail) {
      for (Index j = tail; j != kTail; j = previous[j]) {
        order.push_back(j);
      }
      std::reverse(order.begin() + starts.back(), order.end());
      starts.push_back(static_cast<Index>(order.size()));
    }
  }
}

Block ShiftedForm::heads() const {
  std::vector<Index> order;
  std::vector<Index> starts;
  list_chains(order, starts);
  Block result = Block::zero(*field_, chains(), size());
  for (Index i = 0; i < chains(); ++i) {
    field_->set_one(result.entry(i, order[starts[i]]));
  }
  return result;
}

ShiftedForm::Diagonal ShiftedForm::diagonal() const {
  std::vector<Index> order;
  std::vector<Index> starts;
  list_chains(order, starts);
  Diagonal result;
  bool is_lower = true;
  bool is_upper = true;
  // Bands of rows double, since the first one nearly always settles it.
  for (Index top = 0; top < chains(); top = 2 * top + 2) {
    const Block band(*field_, relations_.row_range(top, std::min(top + 2, chains() - top)));
    permute_columns(*field_, band, order.data());
    for (Index i = 0; i < band.rows; ++i) {
      const Index first = starts[top + i];
      const Index end = starts[top + i + 1];
      is_upper = is_upper && is_zero_row(*field_, band.sub(i, 0, 1, first));
      is_lower = is_lower && is_zero_row(*field_, band.row(i).from(0, end));
      if (!is_lower && !is_upper) {
        return {};
      }
      result.polynomials.push_back(polynomials::monic(*field_, band.sub(i, first, 1, end - first)));
      checkpoint(static_cast<double>(size()));
    }
  }
  result.is_all = is_lower && is_upper;
  return result;
}

}  // namespace rpm
