// Moves residues between the core and arrays of floating-point numbers.
#include <stdexcept>

#include "fields/bits.hpp"
#include "fields/field.hpp"
#include "fields/words.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

template <class To, class From>
void convert(To* __restrict to, const From* __restrict from, Index count) {
  for (Index j = 0; j < count; ++j) {
    to[j] = static_cast<To>(static_cast<std::int32_t>(from[j]));
  }
}

// Calls bits(row, i) or words(row, i) on each row of a, whichever fits its field.
template <class Bits, class Words>
void for_each_row(const Matrix& a, const Bits& bits, const Words& words) {
  const std::uint64_t p = field_of(a).word_prime();
  if (p == 0 || p > INT32_MAX) {
    throw std::invalid_argument("floating-point arrays hold residues of primes below 2^31 only");
  }
  const Session session;
  const Block x = whole(a);
  parallel_rows(x.empty() ? 0 : x.rows, static_cast<double>(x.cols), [&](Index i) {
    if (p == 2) {
      bits(bit_row(x, i), i);
    } else {
      with_word(p, [&](auto word) { words(x.at<decltype(word)>(i), i); });
    }
  });
}

template <class Real>
void load_reals(Matrix& to, const Real* from) {
  const Index n = to.cols();
  for_each_row(
      to, [=](auto* row, Index i) { pack_bits(row, from + i * n, n); },
      [=](auto* row, Index i) { convert(row, from + i * n, n); });
}

template <class Real>
void store_reals(Real* to, const Matrix& from) {
  const Index n = from.cols();
  for_each_row(
      from, [=](const auto* row, Index i) { unpack_bits(to + i * n, row, n); },
      [=](const auto* row, Index i) { convert(to + i * n, row, n); });
}

}  // namespace

void load(Matrix& to, const float* from) { load_reals(to, from); }
void load(Matrix& to, const double* from) { load_reals(to, from); }
void store(float* to, const Matrix& from) { store_reals(to, from); }
void store(double* to, const Matrix& from) { store_reals(to, from); }

}  // namespace rpm
