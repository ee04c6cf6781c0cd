// Sparse matrices over finite fields and the rationals, and their elimination. Memory follows the
// non-zero entries and the fill, never the area.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "rpm/operations.hpp"
#include "rpm/rational.hpp"

namespace rpm {

// Throws OutOfMemory where the system would hand out pages that it does not have.
template <class T>
struct Allocator {
  using value_type = T;
  Allocator() = default;
  template <class U>
  Allocator(const Allocator<U>& /*other*/) {}

  T* allocate(std::size_t count) { return static_cast<T*>(allocate_array(count, sizeof(T))); }
  void deallocate(T* data, std::size_t count) { release_array(data, count * sizeof(T)); }
  bool operator==(const Allocator& /*other*/) const { return true; }
  bool operator!=(const Allocator& /*other*/) const { return false; }
};

template <class T>
using Array = std::vector<T, Allocator<T>>;

// Owns an fmpq, which starts as zero.
class Fraction {
 public:
  Fraction() = default;
  Fraction(const Fraction& other) { *this = other; }
  Fraction(Fraction&& other) noexcept { std::swap(value_, other.value_); }
  Fraction& operator=(const Fraction& other) {
    if (this != &other) {
      is_small() && other.is_small() ? void(value_ = other.value_) : fmpq_set(&value_, other.get());
    }
    return *this;
  }
  Fraction& operator=(Fraction&& other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~Fraction() { fmpq_clear(&value_); }

  [[nodiscard]] fmpq* get() { return &value_; }
  [[nodiscard]] const fmpq* get() const { return &value_; }
  // Whether it holds no memory.
  [[nodiscard]] bool is_small() const {
    return !COEFF_IS_MPZ(value_.num) && !COEFF_IS_MPZ(value_.den);
  }
  bool operator==(const Fraction& other) const { return fmpq_equal(get(), other.get()) != 0; }

 private:
  fmpq value_{0, 1};
};

// Compressed rows. Row i has the entries from starts[i] to starts[i + 1], by increasing column. No
// entry is zero. A function that is given anything else throws std::invalid_argument.
struct SparseMatrix {
  SparseMatrix() = default;
  // A matrix with no rows yet. A null field stands for the rationals.
  SparseMatrix(FieldPtr field, Index cols) : field(std::move(field)), cols(cols) {}

  [[nodiscard]] Index rows() const { return static_cast<Index>(starts.size()) - 1; }
  [[nodiscard]] Index entries() const { return static_cast<Index>(columns.size()); }
  // The words that an entry takes in `words`: none over GF(2) or the rationals.
  [[nodiscard]] Index entry_words() const;
  // Ends a row, after its entries have been appended.
  void end_row() { starts.push_back(entries()); }
  bool operator==(const SparseMatrix& other) const;

  FieldPtr field;
  Index cols = 0;
  Array<Index> starts{0};
  Array<Index> columns;
  Array<std::uint64_t> words;  // entries laid out as in rpm/matrix.hpp, and padded with zeros
  Array<Fraction> fractions;
};

// The matrix whose entry k is in row rows[k], from one whose `columns` and values are in any order
// and whose `starts` are not read. Zeros are dropped. A position may not occur twice.
SparseMatrix from_coordinates(const SparseMatrix& entries, const Array<Index>& rows, Index height);
void check(const SparseMatrix& a);

// The pivots of pluq() with the default options, which are the ones of the rank profile matrix.
// `rows` and `cols` hold the pivots alone. It takes the pivots that need no arithmetic first, works
// by rows or by columns as suits the matrix, and hands what fills in to the dense elimination.
Finding sparse_pivots(const SparseMatrix& a, Proof proof = Proof::kRequired);

// What pluq() gives with the default options.
struct SparseFactors {
  SparseMatrix packed;
  Pivots pivots;
};
// If `may_decline`, it gives nothing where the factors fill in so much that the dense elimination
// is quicker, and fits in memory.
std::optional<SparseFactors> sparse_pluq(const SparseMatrix& a, bool may_decline = false);

// The operations of rpm/operations.hpp.
SparseMatrix take(const SparseMatrix& a, const std::vector<Index>& rows,
                  const std::vector<Index>& cols, Part part = Part::kAll);
SparseMatrix transpose(const SparseMatrix& a);
void solve_triangular(SparseMatrix& b, const SparseMatrix& t, Side side, Part part);
void submul(SparseMatrix& c, const SparseMatrix& a, const SparseMatrix& b);
void negate(SparseMatrix& a);

// Between sparse and dense. `to` is zero, and has the right shape.
Matrix to_dense(const SparseMatrix& a);
void to_dense(fmpq_mat_t to, const SparseMatrix& a);
SparseMatrix to_sparse(const Matrix& a);
SparseMatrix to_sparse(const fmpq_mat_t a);

}  // namespace rpm
