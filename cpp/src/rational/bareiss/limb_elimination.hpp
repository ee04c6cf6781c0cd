// The default elimination of a small integer matrix, exactly, with no prime and no allocation for
// each number.
#pragma once

#include <optional>

#include "rational/bareiss/low_products.hpp"
#include "rational/numbers/integer_matrix.hpp"

namespace rpm {

// Bareiss's elimination: after each step, the entries that remain are minors of the matrix. All
// have the same number of limbs, which grows when the next step needs more.
//
// Columns from `unknowns` on are right-hand sides, which take no pivot. If there are any, each
// pivot also clears the rows above it. A pivot's row then ends as last_minor() times its unknown.
class LimbElimination {
 public:
  struct Size {
    Index rows, unknowns, sides;
    double entry_bits;
    double side_bits = 0;
    bool keeps_factors = false;  // of a matrix whose pivots are on its diagonal
  };

  // The expected nanoseconds at that rank, or infinity if the matrix is not small.
  static double cost(const Size& size, Index rank);
  static double cost(const IntegerMatrix& a, Index rank) { return cost(size_of(a), rank); }

  // entry(i, j) is a const fmpz*, of no more bits than `size` says.
  template <class Entry>
  LimbElimination(const Size& size, const Entry& entry) : LimbElimination(size) {
    for (Index i = 0; i < size.rows; ++i) {
      for (Index j = 0; j < cols_; ++j) {
        set(at(i, j), entry(i, j));
      }
    }
    run();
  }
  explicit LimbElimination(const IntegerMatrix& a, bool keeps_factors = false);
  // Nothing if `a` has a denominator, or if an elimination modulo a prime would be quicker.
  static std::optional<LimbElimination> if_tiny(const fmpq_mat_t a);

  // Its columns end with the right-hand sides.
  [[nodiscard]] Pivots& pivots() { return pivots_; }
  // The determinant on the pivots' rows and columns, in their order.
  void last_minor(fmpz* to, Meter& meter) const { get(to, minor_limbs(), meter); }
  // That of a square matrix.
  void determinant(fmpz* to, Meter& meter) const;
  // What has become of an entry: one of the factors, as it was when its row or column got a pivot;
  // or one of a right-hand side, in the row of a pivot or after the last such.
  void entry(fmpz* to, Index i, Index j, Meter& meter) const { get(to, at(i, j), meter); }

 private:
  explicit LimbElimination(const Size& size);
  static Size size_of(const IntegerMatrix& a, bool keeps_factors = false) {
    return {a.rows(), a.cols(), 0, static_cast<double>(a.bits()), 0, keeps_factors};
  }

  [[nodiscard]] Limb* at(Index i, Index j) const {
    return reinterpret_cast<Limb*>(memory_.get()) + (i * cols_ + j) * width_;
  }
  [[nodiscard]] Limb* minor_limbs() const { return at(rows_, 0); }
  [[nodiscard]] Buffer room_for(Index width) const;
  void set(Limb* to, const fmpz* x) const;
  void get(fmpz* to, const Limb* x, Meter& meter) const;

  void run();
  template <class Body>
  void for_each_live_row(Index i, const Body& body) const;
  void widen(Index i, Index width);
  void step(Index i, Index j);
  template <class Width>
  void update(Index i, Index j, Index twos, Width width);

  Index rows_;
  Index unknowns_;
  Index cols_;
  bool keeps_factors_;
  Index bits_;  // no entry that is still needed has a greater length_of()
  Index width_;
  Buffer memory_;  // the entries, the minor, and temporaries
  Pivots pivots_;
};

}  // namespace rpm
