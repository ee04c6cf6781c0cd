// The answers about a sparse matrix that do not depend on the order of its pivots. The pivots are
// chosen to keep it sparse, and what fills in all the same goes to the dense elimination. Over the
// rationals, it is factored once modulo a prime, and solutions are lifted.
#pragma once

#include <optional>

#include "rpm/sparse.hpp"

namespace rpm {

// Which lines of a minor are asked for.
enum class Profile {
  kNone,     // any will do
  kRows,     // the row rank profile
  kColumns,  // the column rank profile
};

// The rank, and the rows and the columns of an invertible minor of that size, both increasing.
Finding sparse_minor(const SparseMatrix& a, Profile profile, Proof proof = Proof::kRequired);

// The determinant of a square matrix, as a matrix with one row and one column.
SparseMatrix sparse_determinant(const SparseMatrix& a);

struct SparseSolution {
  std::vector<Index> columns;     // the column rank profile of a
  std::optional<SparseMatrix> x;  // with a[:, columns] * x = b, if there is one
};
SparseSolution sparse_solve(const SparseMatrix& a, const SparseMatrix& b,
                            Proof proof = Proof::kRequired);

}  // namespace rpm
