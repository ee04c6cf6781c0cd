#include "sparse/rearrange.hpp"

#include <numeric>
#include <stdexcept>

#include "sparse/scalars.hpp"

namespace rpm {
namespace {

void require(bool condition, const char* message) {
  if (!condition) {
    throw std::invalid_argument(message);
  }
}

void require_values(const SparseMatrix& a) {
  require(a.cols >= 0 && static_cast<Index>(a.words.size()) == a.entries() * a.entry_words() &&
              static_cast<Index>(a.fractions.size()) == (a.field == nullptr ? a.entries() : 0),
          "the sparse matrix does not have one value for each entry");
}

// A counting sort of the entries into `height` rows. `visit(f)` calls f(k, row, column) for each
// entry k that is kept, in the order that they are to have within a row.
template <class Scalars, class Visit>
SparseMatrix distribute(const Scalars& s, const SparseMatrix& a, Index height, Index width,
                        const Visit& visit) {
  SparseMatrix result(a.field, width);
  Array<Index>& starts = result.starts;
  starts.resize(height + 2);
  visit([&](Index, Index row, Index) { ++starts[row + 2]; });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  result.columns.resize(starts.back());
  auto& values = Scalars::values(result);
  values.resize(starts.back() * s.width());
  visit([&](Index k, Index row, Index column) {
    const Index place = starts[row + 1]++;
    result.columns[place] = column;
    s.copy(values.data() + place * s.width(), value_of(s, a, k));
  });
  starts.pop_back();
  return result;
}

// Where each column of a matrix goes: to any number of places, in increasing order.
class Places {
 public:
  Places(const std::vector<Index>& cols, Index stored) : first_(stored, -1), next_(cols.size()) {
    for (auto place = static_cast<Index>(cols.size()) - 1; place >= 0; --place) {
      if (cols[place] >= stored) {
        beyond_.emplace_back(cols[place], place);
      } else if (cols[place] >= 0) {
        next_[place] = std::exchange(first_[cols[place]], place);
      }
    }
    std::sort(beyond_.begin(), beyond_.end());
  }

  template <class Body>
  void for_each(Index j, const Body& body) const {
    if (j < static_cast<Index>(first_.size())) {
      for (Index place = first_[j]; place >= 0; place = next_[place]) {
        body(place);
      }
      return;
    }
    auto found = std::lower_bound(beyond_.begin(), beyond_.end(), std::pair<Index, Index>(j, 0));
    for (; found != beyond_.end() && found->first == j; ++found) {
      body(found->second);
    }
  }

 private:
  Array<Index> first_;
  Array<Index> next_;
  Array<std::pair<Index, Index>> beyond_;
};

}  // namespace

Index SparseMatrix::entry_words() const {
  return field == nullptr || field->entry_bits() == 1 ? 0 : (field->entry_bits() + 63) / 64;
}

bool SparseMatrix::operator==(const SparseMatrix& other) const {
  return field == other.field && cols == other.cols && starts == other.starts &&
         columns == other.columns && words == other.words && fractions == other.fractions;
}

void check(const SparseMatrix& a) {
  require_values(a);
  require(!a.starts.empty() && a.starts[0] == 0 && a.starts.back() == a.entries() &&
              std::is_sorted(a.starts.begin(), a.starts.end()),
          "the rows of the sparse matrix do not divide up its entries");
  const Session session;
  Meter meter;
  const std::uint64_t p = a.field == nullptr ? 0 : a.field->word_prime();
  require(p == 0 || std::all_of(a.words.begin(), a.words.end(), [p](auto x) { return x < p; }),
          "an entry of the sparse matrix is not reduced");
  with_scalars(a, meter, [&](const auto& s) {
    for (Index i = 0; i < a.rows(); ++i) {
      bool right = true;
      for (Index k = a.starts[i], last = -1; k < a.starts[i + 1]; last = a.columns[k++]) {
        right &= last < a.columns[k] && a.columns[k] < a.cols && !s.is_zero(value_of(s, a, k));
      }
      require(right, "a row of the sparse matrix has a zero, or columns out of order or of range");
      if (i % 1024 == 0) {
        checkpoint(tuning::kPollCost);
      }
    }
  });
}

SparseMatrix from_coordinates(const SparseMatrix& entries, const Array<Index>& rows, Index height) {
  require_values(entries);
  require(height >= 0 && rows.size() == entries.columns.size(), "each entry needs a row");
  for (Index k = 0; k < entries.entries(); ++k) {
    require(0 <= rows[k] && rows[k] < height && 0 <= entries.columns[k] &&
                entries.columns[k] < entries.cols,
            "the matrix has an entry outside its bounds");
  }
  const Session session;
  Meter meter;
  // Sorted by column, and then by row.
  SparseMatrix result = transposed(
      with_scalars(entries, meter,
                   [&](const auto& s) {
                     return distribute(s, entries, entries.cols, height, [&](const auto& body) {
                       for (Index k = 0; k < entries.entries(); ++k) {
                         if (!s.is_zero(value_of(s, entries, k))) {
                           body(k, entries.columns[k], rows[k]);
                         }
                         if (k % 8192 == 0) {
                           checkpoint(tuning::kPollCost);
                         }
                       }
                     });
                   }),
      meter);
  check(result);
  return result;
}

SparseMatrix transposed(const SparseMatrix& a, Meter& meter) {
  return with_scalars(a, meter, [&](const auto& s) {
    return distribute(s, a, a.cols, a.rows(), [&](const auto& body) {
      for (Index i = 0, polled = 0; i < a.rows(); ++i) {
        for (Index k = a.starts[i], end = a.starts[i + 1]; k < end; ++k) {
          body(k, a.columns[k], i);
        }
        if (a.starts[i] - polled > 8192) {
          meter.spend(tuning::kSparsePassCost / 2 * static_cast<double>(a.starts[i] - polled), 0);
          polled = a.starts[i];
        }
      }
    });
  });
}

SparseMatrix taken(const SparseMatrix& a, const std::vector<Index>& rows,
                   const std::vector<Index>& cols, Part part, Meter& meter) {
  const Places places(cols, a.cols);
  SparseMatrix result(a.field, static_cast<Index>(cols.size()));
  result.starts.reserve(rows.size() + 1);
  with_scalars(a, meter, [&](const auto& s) {
    Scalar one(s);
    s.set_one(one);
    constexpr Index kOne = -1;
    Array<std::pair<Index, Index>> row;  // the place of each entry, and its number in `a`
    for (const Index i : rows) {
      row.clear();
      bool needs_one = part != Part::kAll && i >= 0;
      const bool is_stored = 0 <= i && i < a.rows();
      for (Index k = is_stored ? a.starts[i] : 0; is_stored && k < a.starts[i + 1]; ++k) {
        const Index j = a.columns[k];
        if (part == Part::kAll || (j < i) == (part == Part::kLower)) {
          places.for_each(j, [&](Index place) { row.emplace_back(place, k); });
          needs_one &= j != i;
        }
      }
      if (needs_one) {
        places.for_each(i, [&](Index place) { row.emplace_back(place, kOne); });
      }
      std::sort(row.begin(), row.end());
      for (const auto& [place, k] : row) {
        append(s, result, place, k == kOne ? one : value_of(s, a, k));
      }
      result.end_row();
      const Index read = is_stored ? a.starts[i + 1] - a.starts[i] : 0;
      meter.spend(tuning::kSparsePassCost * static_cast<double>(1 + read + row.size()), 0);
    }
  });
  return result;
}

void complete_order(std::vector<Index>& lines, Index count) {
  require_memory(9 * static_cast<double>(count));
  std::vector<char> is_listed(count);
  for (const Index line : lines) {
    is_listed[line] = 1;
  }
  lines.reserve(count);
  for (Index line = 0; line < count; ++line) {
    if (is_listed[line] == 0) {
      lines.push_back(line);
    }
  }
}

SparseMatrix take(const SparseMatrix& a, const std::vector<Index>& rows,
                  const std::vector<Index>& cols, Part part) {
  const Session session;
  check(a);
  Meter meter;
  return taken(a, rows, cols, part, meter);
}

SparseMatrix transpose(const SparseMatrix& a) {
  const Session session;
  check(a);
  Meter meter;
  return transposed(a, meter);
}

}  // namespace rpm
