// The elimination of FLINT matrices. Entries are reached by nmod_mat_entry alone: FLINT 2 keeps row
// pointers, which it may have swapped, and FLINT 3.3 a stride.
#include <algorithm>
#include <stdexcept>

#include "fields/bits.hpp"
#include "fields/words.hpp"
#include "rpm/pluq.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

void read_row(Matrix& to, Index i, const ulong* from, std::uint64_t p) {
  if (*std::max_element(from, from + to.cols()) >= p) {
    throw std::invalid_argument("an entry of the matrix is not reduced modulo " +
                                std::to_string(p));
  }
  if (p == 2) {
    pack_bits(bit_row(whole(to), i), from, to.cols());
  } else {
    with_word(p, [&](auto word) { std::copy_n(from, to.cols(), whole(to).at<decltype(word)>(i)); });
  }
}

void write_row(ulong* to, const Matrix& from, Index i, std::uint64_t p) {
  if (p == 2) {
    unpack_bits(to, bit_row(whole(from), i), from.cols());
  } else {
    with_word(p,
              [&](auto word) { std::copy_n(whole(from).at<decltype(word)>(i), from.cols(), to); });
  }
}

}  // namespace

Pivots pluq(nmod_mat_t lu, const nmod_mat_t a, const Options& options) {
  const std::uint64_t p = a->mod.n;
  if (lu->r != a->r || lu->c != a->c || lu->mod.n != p) {
    throw std::invalid_argument("the output must have the shape and the modulus of the input");
  }
  const Session session;
  Matrix work(prime_field(p), a->r, a->c);
  const Index rows = a->c == 0 ? 0 : a->r;  // without columns FLINT has no rows to point to
  for (Index i = 0; i < rows; ++i) {
    read_row(work, i, &nmod_mat_entry(a, i, 0), p);
    checkpoint(static_cast<double>(a->c));
  }
  Pivots pivots = pluq(work, options);
  for (Index i = 0; i < rows; ++i) {
    write_row(&nmod_mat_entry(lu, i, 0), work, i, p);
  }
  return pivots;
}

}  // namespace rpm
