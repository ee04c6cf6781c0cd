// Where sparse matrices meet dense ones.
#pragma once

#include <cstring>

#include "fields/field.hpp"
#include "rpm/sparse.hpp"
#include "storage/bits.hpp"

namespace rpm {

// Sets entry (i, j) of a window, which is zero, to an entry of a sparse matrix.
inline void put_entry(Window to, Index i, Index j, const std::uint64_t* x, Index bits) {
  if (bits == 1) {
    bit_row(to, i)[(to.col + j) >> 6] |= std::uint64_t{1} << ((to.col + j) & 63);
  } else if (bits == 8) {
    to.at<std::uint8_t>(i)[j] = static_cast<std::uint8_t>(*x);
  } else {
    std::memcpy(to.split(bits / 8).at<unsigned char>(i) + j * (bits / 8), x, bits / 8);
  }
}

// The same for entry k of `a`.
inline void put_entry(Window to, Index i, Index j, const SparseMatrix& a, Index k, Index bits) {
  put_entry(to, i, j, a.words.data() + (bits == 1 ? 0 : k * ((bits + 63) / 64)), bits);
}

// The expected nanoseconds of a dense elimination of that shape. Over the rationals, whose field is
// null, it is a guess.
double dense_cost(const FieldPtr& field, Index rows, Index cols);
// Whether such a matrix fits in memory, with room to work.
bool dense_fits(const FieldPtr& field, Index rows, Index cols);

}  // namespace rpm
