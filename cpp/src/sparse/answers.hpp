// The functions of rpm/sparse_answers.hpp, with their way steered.
#pragma once

#include "rpm/sparse_answers.hpp"
#include "sparse/steering.hpp"

namespace rpm {

Finding sparse_minor(const SparseMatrix& a, Profile profile, Proof proof, const Steering& steering);
SparseSolution sparse_solve(const SparseMatrix& a, const SparseMatrix& b, Proof proof,
                            const Steering& steering);

}  // namespace rpm
