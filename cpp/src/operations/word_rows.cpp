// Moves residues between the core and rows of 64-bit words.
#include <algorithm>
#include <stdexcept>

#include "fields/field.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/words.hpp"

namespace rpm {
namespace {

// Calls body(i, p) for each row that has entries.
template <class Body>
void for_each_row(const Matrix& a, const Body& body) {
  const std::uint64_t p = field_of(a).word_prime();
  if (p == 0) {
    throw std::invalid_argument("rows of words hold residues of primes below 2^64 only");
  }
  const Session session;
  parallel_rows(a.cols() == 0 ? 0 : a.rows(), static_cast<double>(a.cols()),
                [&](Index i) { body(i, p); });
}

// Returns whether every entry is below p. The top bit of `borrows` collects those of p - 1 - x,
// which takes no comparison and so runs in vector code on every CPU.
template <class Word>
bool narrow(Word* __restrict to, const ulong* __restrict from, Index count, std::uint64_t p) {
  std::uint64_t borrows = 0;
  for (Index j = 0; j < count; ++j) {
    const std::uint64_t x = from[j];
    borrows |= (~(p - 1) & x) | (~((p - 1) ^ x) & (p - 1 - x));
    to[j] = static_cast<Word>(x);
  }
  return borrows >> 63 == 0;
}

}  // namespace

void load(Matrix& to, const ulong* const* rows) {
  const Window x = whole(to);
  for_each_row(to, [&](Index i, std::uint64_t p) {
    bool reduced = false;
    if (p == 2) {
      pack_bits(bit_row(x, i), rows[i], x.cols);
      reduced = *std::max_element(rows[i], rows[i] + x.cols) < 2;
    } else {
      reduced = with_word(
          p, [&](auto word) { return narrow(x.at<decltype(word)>(i), rows[i], x.cols, p); });
    }
    if (!reduced) {
      throw std::invalid_argument("an entry of the matrix is not reduced modulo " +
                                  std::to_string(p));
    }
  });
}

void store(ulong* const* rows, const Matrix& from) {
  const Window x = whole(from);
  for_each_row(from, [&](Index i, std::uint64_t p) {
    if (p == 2) {
      unpack_bits(rows[i], bit_row(x, i), x.cols);
    } else {
      with_word(p, [&](auto word) { std::copy_n(x.at<decltype(word)>(i), x.cols, rows[i]); });
    }
  });
}

}  // namespace rpm
