#include "sparse/schur.hpp"

#include "sparse/dense.hpp"
#include "storage/zeros.hpp"

namespace rpm {

Schur::Schur(const SparseMatrix& pivots, const Array<Index>& row_at, const SparseMatrix& a,
             const Array<Index>& rows)
    : pivots_(pivots), row_at_(row_at), a_(a), rows_(rows), place_(a.cols) {
  for (Index j = 0; j < a.cols; ++j) {
    if (row_at[j] == kNoRow) {
      place_[j] = static_cast<Index>(free_.size());
      free_.push_back(j);
    }
  }
  leading_.reserve(a.cols - free_.size());
  for (Index j = a.cols - 1; j >= 0; --j) {
    if (row_at[j] != kNoRow) {
      leading_.push_back(j);
      place_[j] = -static_cast<Index>(leading_.size());
    }
  }
}

std::optional<SparseMatrix> Schur::sparse(Array<Index>& kept, double limit, Meter& meter) const {
  return with_scalars(a_, meter,
                      [&](const auto& s) { return this->sparse(s, kept, limit, meter); });
}

template <class Scalars>
std::optional<SparseMatrix> Schur::sparse(const Scalars& s, Array<Index>& kept, double limit,
                                          Meter& meter) const {
  const auto width = static_cast<Index>(free_.size());
  SparseMatrix tails(a_.field, width);
  tails.starts.reserve(leading_.size() + 1);
  Accumulator row(s, width, meter);
  const auto reduce = [&](const SparseMatrix& from, Index begin, Index end) {
    for (Index k = begin; k < end; ++k) {
      if (const Index place = place_[from.columns[k]]; place >= 0) {
        row.set(place, value_of(s, from, k));
      }
    }
    for (Index k = begin; k < end; ++k) {
      if (const Index t = -1 - place_[from.columns[k]]; t >= 0) {
        row.submul(value_of(s, from, k), tails, tails.starts[t], tails.starts[t + 1]);
      }
    }
    return meter.spent() <= limit;
  };
  Scalar inverse(s);
  for (const Index j : leading_) {
    const Index begin = pivots_.starts[row_at_[j]];
    if (!reduce(pivots_, begin + 1, pivots_.starts[row_at_[j] + 1])) {
      return std::nullopt;
    }
    if (!row.empty()) {
      s.invert(inverse, value_of(s, pivots_, begin));
      row.move_to(tails, inverse);
    }
    tails.end_row();
  }
  SparseMatrix result(a_.field, width);
  kept.clear();
  for (const Index i : rows_) {
    if (!reduce(a_, a_.starts[i], a_.starts[i + 1])) {
      return std::nullopt;
    }
    if (!row.empty()) {
      row.move_to(result);
      result.end_row();
      kept.push_back(i);
    }
  }
  return result;
}

// Some columns of the complement, with the same columns of the tails as dense rows.
class Schur::Strip {
 public:
  Strip(const Schur& schur, Index first, Index width)
      : schur_(schur),
        field_(*schur.a_.field),
        bits_(field_.entry_bits()),
        first_(first),
        tails_(field_, static_cast<Index>(schur.leading_.size()), width),
        factors_(field_, 1, kBatch),
        batch_(field_, kBatch, width) {
    std::memset(tails_.data, 0, tails_.rows * tails_.stride);
    const SparseMatrix& pivots = schur.pivots_;
    const ScratchWindow scalars(field_, 1, 2);
    for (Index t = 0; t < tails_.rows; ++t) {
      const Index row = schur.row_at_[schur.leading_[t]];
      reduce(tails_.row(t), pivots, pivots.starts[row] + 1, pivots.starts[row + 1]);
      if (bits_ > 1) {
        put_entry(scalars, 0, 0, pivots, pivots.starts[row], bits_);
        field_.invert(scalars.column(1), scalars.column(0));
        field_.scale(tails_.row(t), scalars.column(1));
      }
    }
  }

  // Sets a row of zeros, which starts on a word, to the reduction of those entries.
  void reduce(Window row, const SparseMatrix& from, Index begin, Index end) const {
    for (Index k = begin; k < end; ++k) {
      const Index j = schur_.place_[from.columns[k]] - first_;
      if (0 <= j && j < row.cols) {
        put_entry(row, 0, j, from, k, bits_);
      }
    }
    const Index bytes = (row.cols * bits_ + 63) / 64 * 8;
    Index count = 0;
    for (Index k = begin; k < end; ++k) {
      if (const Index t = -1 - schur_.place_[from.columns[k]]; t >= 0 && bits_ == 1) {
        std::uint64_t* __restrict const to = bit_row(row, 0) + row.col / 64;
        const std::uint64_t* __restrict const tail = bit_row(tails_, t);
        for (Index w = 0; w < bytes / 8; ++w) {
          to[w] ^= tail[w];
        }
      } else if (t >= 0) {
        put_entry(factors_, 0, count, from, k, bits_);
        std::memcpy(batch_.row(count++).data, tails_.row(t).data, bytes);
      }
      if (count == kBatch || (count > 0 && k + 1 == end)) {
        field_.submul(row, factors_.col_range(0, count), batch_.row_range(0, count));
        count = 0;
      }
    }
    checkpoint(dense_schur_cost(field_, end - begin + 1, row.cols));
  }

 private:
  static constexpr Index kBatch = 16;  // tails that go into one product

  const Schur& schur_;
  const Field& field_;
  Index bits_;
  Index first_;
  ScratchWindow tails_;
  ScratchWindow factors_;
  ScratchWindow batch_;
};

Matrix Schur::dense(Array<Index>& kept) const {
  const Field& field = *a_.field;
  const auto height = static_cast<Index>(rows_.size());
  const auto width = static_cast<Index>(free_.size());
  Matrix result(a_.field, height, width);
  const Window all = whole(result);
  const Index row_bytes = std::min(tuning::kStripRowBytes,
                                   tuning::kStripBytes / static_cast<Index>(leading_.size() + 1));
  // Strips meet at multiples of 64 columns, where no field shares a word between two entries.
  const Index step = 64 * std::max<Index>(row_bytes / (8 * field.entry_bits()), 1);
  const double cost = dense_schur_cost(field, pivots_.entries() + a_.entries(), width);
  parallel_for((width + step - 1) / step, cost, [&](Index number) {
    const Window columns = all.col_range(number * step, std::min(step, width - number * step));
    const Strip strip(*this, number * step, columns.cols);
    for (Index t = 0; t < height; ++t) {
      strip.reduce(columns.row(t), a_, a_.starts[rows_[t]], a_.starts[rows_[t] + 1]);
    }
  });
  kept.clear();
  for (Index t = 0; t < height; ++t) {
    if (first_nonzero_byte(result.row(t), result.stride()) < result.stride()) {
      std::memmove(result.row(static_cast<Index>(kept.size())), result.row(t), result.stride());
      kept.push_back(rows_[t]);
    }
    checkpoint(static_cast<double>(result.stride()));
  }
  return result;
}

double dense_schur_cost(const Field& field, Index entries, Index cols) {
  const auto width = static_cast<double>(cols);
  const double by_bytes =
      tuning::kStripByteCost * width * static_cast<double>(field.entry_bits()) / 8;
  return static_cast<double>(entries) *
         (tuning::kStripRowCost + by_bytes + width * field.term_cost());
}

}  // namespace rpm
