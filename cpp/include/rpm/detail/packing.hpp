// For the plugin: the bytes of a matrix in a saved PLUQ. doc/saving.rst specifies them, and they
// must not change. Whatever the bytes, unpacking gives a valid matrix or a std::invalid_argument.
#pragma once

#include <string>
#include <vector>

#include "rpm/sparse.hpp"

namespace rpm::detail {

// An entry of a finite field is `count` digits, each of which takes `bytes` bytes in the core and
// is at most `largest`, given in words. In characteristic 2 an entry is one digit, of all its bits.
// Rational entries have no digits, and may have to be `integral`.
struct Digits {
  Index count = 0;
  Index bytes = 0;
  std::vector<std::uint64_t> largest;
  bool integral = false;
};

// A rational matrix is not a window, so that its entries are contiguous.
std::string pack(const Matrix& a, const Digits& digits);
std::string pack(const fmpq_mat_struct* a);
std::string pack(const SparseMatrix& a, const Digits& digits);

// `to` is zero, and has the right shape.
void unpack(Matrix& to, const Digits& digits, const char* data, Index size);
void unpack(fmpq_mat_struct* to, const Digits& digits, const char* data, Index size);
// `to` has its field and its number of columns, and no rows.
void unpack(SparseMatrix& to, Index rows, const Digits& digits, const char* data, Index size);

}  // namespace rpm::detail
