// Moves residues between the core and arrays of floating-point numbers.
#include <stdexcept>

#include "fields/field.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "storage/words.hpp"

namespace rpm {
namespace {

constexpr Index kPiece = Index{1} << 20;  // of a row, between two checkpoints

// Returns a negative number unless every entry is from 0 to `largest`.
template <class To, class From>
std::int32_t convert(To* __restrict to, const From* __restrict from, Index count,
                     std::uint32_t largest) {
  std::uint32_t signs = 0;
  for (Index j = 0; j < count; ++j) {
    const auto x = static_cast<std::int32_t>(from[j]);
    signs |= x | (largest - x);
    to[j] = static_cast<To>(x);
  }
  return static_cast<std::int32_t>(signs);
}

// Calls body(piece, offset, p) on pieces of rows, with the offset of each in the array.
template <class Body>
void for_each_piece(const Matrix& a, const Body& body) {
  const std::uint64_t p = field_of(a).word_prime();
  if (p == 0 || p > INT32_MAX) {
    throw std::invalid_argument("floating-point arrays hold residues of primes below 2^31 only");
  }
  const Session session;
  const Window x = whole(a);
  for (Index j = 0; j < x.cols && x.rows > 0; j += kPiece) {
    const Index width = std::min(kPiece, x.cols - j);
    parallel_rows(x.rows, static_cast<double>(width),
                  [&](Index i) { body(x.sub(i, j, 1, width), i * x.cols + j, p); });
  }
}

template <class Real>
void load_reals(Matrix& to, const Real* from) {
  for_each_piece(to, [from](Window piece, Index offset, std::uint64_t p) {
    const Real* source = from + offset;
    bool reduced = false;
    if (p == 2) {
      pack_bits(bit_row(piece, 0) + piece.col / 64, source, piece.cols);
      reduced = std::all_of(source, source + piece.cols, [](Real x) { return x * x == x; });
    } else {
      reduced = with_word(p, [&](auto word) {
        return convert(piece.at<decltype(word)>(0), source, piece.cols, p - 1) >= 0;
      });
    }
    if (!reduced) {
      throw std::invalid_argument("the matrix has entries that are not reduced modulo " +
                                  std::to_string(p));
    }
  });
}

template <class Real>
void store_reals(Real* to, const Matrix& from) {
  for_each_piece(from, [to](Window piece, Index offset, std::uint64_t p) {
    if (p == 2) {
      unpack_bits(to + offset, bit_row(piece, 0) + piece.col / 64, piece.cols);
    } else {
      with_word(p, [&](auto word) {
        convert(to + offset, piece.at<decltype(word)>(0), piece.cols, p - 1);
      });
    }
  });
}

}  // namespace

void load(Matrix& to, const float* from) { load_reals(to, from); }
void load(Matrix& to, const double* from) { load_reals(to, from); }
void store(float* to, const Matrix& from) { store_reals(to, from); }
void store(double* to, const Matrix& from) { store_reals(to, from); }

}  // namespace rpm
