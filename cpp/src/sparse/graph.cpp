#include "sparse/graph.hpp"

#include <numeric>

#include "sparse/scalars.hpp"

namespace rpm {
namespace {

// Modulo the rows so far, the unit vector of each column is a multiple, its weight, of that of its
// parent, which lies further right. The roots are the columns with no pivot. One more column, past
// the last, stands for the zero vector.
template <class Scalars>
class Forest {
 public:
  using Word = typename Scalars::Word;

  Forest(const Scalars& s, Index cols)
      : s_(s),
        zero_(cols),
        parent_(cols + 1),
        weights_((cols + 1) * s.width()),
        x_(s),
        y_(s),
        t_(s) {
    std::iota(parent_.begin(), parent_.end(), 0);
  }

  // Returns the column of the row's pivot, or -1.
  Index add(const SparseMatrix& a, Index begin, Index end) {
    Word* x = x_;
    Word* y = y_;
    Index i = root(a, begin, x);
    Index j = end - begin == 2 ? root(a, begin + 1, y) : zero_;
    if (j < i) {
      std::swap(i, j);
      std::swap(x, y);
    }
    if (i == zero_ || (i == j && cancel(x, y))) {
      return -1;
    }
    parent_[i] = i == j ? zero_ : j;
    if (parent_[i] == zero_) {
      s_.set_one(weight(i));
    } else {  // x e_i + y e_j = 0
      s_.invert(weight(i), x);
      s_.scale(weight(i), y);
      s_.negate(weight(i));
    }
    return i;
  }

 private:
  Word* weight(Index j) { return weights_.data() + j * s_.width(); }

  // Moves entry k of `a` to its root, and halves the path there.
  Index root(const SparseMatrix& a, Index k, Word* value) {
    Index j = a.columns[k];
    s_.copy(value, value_of(s_, a, k));
    for (; parent_[j] != j; j = parent_[j]) {
      if (const Index next = parent_[j]; parent_[next] != next) {
        s_.scale(weight(j), weight(next));
        parent_[j] = parent_[next];
      }
      s_.scale(value, weight(j));
    }
    return j;
  }

  // Whether x + y is zero.
  bool cancel(Word* x, const Word* y) {
    if constexpr (!Scalars::kIsBit) {
      s_.set_one(t_);
      s_.negate(t_);
      s_.submul(x, t_, y);
    }
    return Scalars::kIsBit || s_.is_zero(x);
  }

  const Scalars s_;
  Index zero_;
  Array<Index> parent_;
  Array<Word> weights_;
  Scalar<Scalars> x_, y_, t_;
};

}  // namespace

bool is_graph(const SparseMatrix& a) {
  const auto is_long = [](Index start, Index end) { return end - start > 2; };
  return std::adjacent_find(a.starts.begin(), a.starts.end(), is_long) == a.starts.end();
}

std::optional<Array<Index>> graph_pivots(const SparseMatrix& a, Meter& meter, double limit) {
  constexpr Index kBatch = 64;  // rows between two looks at the meter
  Array<Index> pivots(a.rows());
  with_scalars(a, meter, [&](const auto& s) {
    Forest forest(s, a.cols);
    for (Index i = 0; i < a.rows() && meter.spent() <= limit; ++i) {
      pivots[i] = a.starts[i] == a.starts[i + 1] ? -1 : forest.add(a, a.starts[i], a.starts[i + 1]);
      if (i % kBatch == 0) {
        meter.spend(kBatch * (tuning::kSparseRowCost + 4 * s.kCost), 0);
      }
    }
  });
  return meter.spent() <= limit ? std::optional(std::move(pivots)) : std::nullopt;
}

}  // namespace rpm
