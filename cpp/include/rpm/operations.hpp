// The operations from which echelon forms, kernels, solutions, LEU and Bruhat are assembled.
// Operands share one FieldPtr. Mismatched fields or shapes are a std::invalid_argument.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "rpm/matrix.hpp"

namespace rpm {

// Which entries of a matrix an operation reads. The matrix is thought of as padded with zeros below
// and to the right, so that every pair of non-negative indices names an entry.
enum class Part {
  kAll,    // every entry as it is
  kLower,  // the unit lower triangular matrix with the same entries below the diagonal
  kUpper,  // the upper triangle, with a one wherever its diagonal would be zero
};

// The matrix whose entry (i, j) is entry (rows[i], cols[j]) of that part of `a`. A negative index
// gives a row or column of zeros. If `a` holds packed factors L\U, then kLower reads L and kUpper
// reads U, each completed with rows and columns of the identity to an invertible matrix.
Matrix take(const Matrix& a, const std::vector<Index>& rows, const std::vector<Index>& cols,
            Part part = Part::kAll);

enum class Side { kLeft, kRight };

// b <- T^-1 * b (kLeft) or b * T^-1 (kRight), where T is the kLower or kUpper part of the leading
// square block of `t` that fits b. For kUpper, that block has no zero on its diagonal.
void solve_triangular(Matrix& b, const Matrix& t, Side side, Part part);

// c <- c - a * b. `c` is neither `a` nor `b`.
void submul(Matrix& c, const Matrix& a, const Matrix& b);

void negate(Matrix& a);
bool is_zero(const Matrix& a);
Matrix transpose(const Matrix& a);

// Over a random `seed`, two different matrices of one shape and field have the same fingerprint
// with probability about 2^-63.
using Fingerprint = std::pair<std::uint64_t, std::uint64_t>;
Fingerprint fingerprint(const Matrix& a, std::uint64_t seed);

}  // namespace rpm
