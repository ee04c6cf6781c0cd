// The smallest invariant subspace that holds some vectors.
#pragma once

#include <vector>

#include "krylov/shifted_form.hpp"

namespace rpm {

// The vectors V are spun: the row rank profile of V, V A, V A^2, ... is a basis, made of chains.
// Nothing is assumed of V, which may be dependent or zero.
//
// That basis is numbered from its last vector to its first. An elimination, which takes the first
// non-zero column, then takes pivots from the ends of chains, so no quotient has more chains than
// the form that it comes from.
class Subspace {
 public:
  // `a` outlives this object.
  Subspace(const ShiftedForm& a, Window vectors);

  [[nodiscard]] Index dimension() const { return rank_; }
  // A on the subspace, with at most one chain for each of the vectors.
  [[nodiscard]] ShiftedForm restriction() const;
  // A modulo the subspace, on the basis of the columns that have no pivot.
  [[nodiscard]] ShiftedForm quotient() const;

  // Vectors of the subspace, on the basis of restriction().
  [[nodiscard]] Block coordinates(Block vectors) const;
  // Writes vectors that are congruent to those of the quotient.
  void lift(Window to, Window vectors) const;

 private:
  // Eliminates `levels` more vectors of each chain that is still growing, starting with `front`.
  // Returns the last vector of those that go on.
  Block grow(Window front, Index levels);
  // Puts the columns of x in the order of the pivots, and clears it with the rows of U. That leaves
  // the multipliers in the first dimension() columns, and the remainders in the others.
  void reduce(Window x) const;
  // Eliminates the rows of factors_ after the basis. Returns their rank, and their new order.
  Index eliminate(Index count, Index* rows);
  // From multipliers of the rows of U to coordinates.
  void change_basis(Window multipliers) const;

  const ShiftedForm& a_;
  const Field& field_;
  Index rank_ = 0;
  Block factors_;  // L\U of the basis
  Block inverses_;
  std::vector<Index> columns_;
  std::vector<Index> growing_;  // the last basis vector of each chain that is, or kTail before any
  std::vector<Index> next_;     // of each basis vector, in the order in which they were found
  std::vector<Index> ends_;     // the tail of each chain that has ended
  Block multipliers_;           // of the vector that follows each of those
};

}  // namespace rpm
