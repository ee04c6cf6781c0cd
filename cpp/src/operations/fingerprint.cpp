// The NH hash of each row, and then of those hashes. With random keys, each of the two levels
// confuses two inputs of one length with probability at most 2^-64.
#include <algorithm>

#include "fields/field.hpp"
#include "rpm/operations.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "storage/modulus.hpp"
#include "storage/prefetch.hpp"

namespace rpm {
namespace {

using std::uint64_t;

// The SplitMix64 generator.
uint64_t next_key(uint64_t& state) {
  uint64_t x = state += 0x9e3779b97f4a7c15;
  x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9;
  x = (x ^ x >> 27) * 0x94d049bb133111eb;
  return x ^ x >> 31;
}

// There is one key more than words.
Uint128 hash(const uint64_t* words, const uint64_t* keys, Index count) {
  Uint128 sum = count % 2 == 0 ? 0 : Uint128{words[count - 1] + keys[count - 1]} * keys[count];
  for (Index w = 0; w + 1 < count; w += 2) {
    sum += Uint128{words[w] + keys[w]} * (words[w + 1] + keys[w + 1]);
  }
  return sum;
}

}  // namespace

Fingerprint fingerprint(const Matrix& a, uint64_t seed) {
  const Index words = (a.cols() * field_of(a).entry_bits() + 63) / 64;
  const Index rows = words == 0 ? 0 : a.rows();
  if (rows == 0) {
    return {};
  }
  const Session session;
  const Index key_count = words + 2 * rows + 2;
  const Scratch memory((key_count + 2 * rows) * Index{sizeof(uint64_t)});
  auto* keys = memory.as<uint64_t>();
  uint64_t* of_rows = keys + key_count;
  std::generate_n(keys, key_count, [&seed] { return next_key(seed); });
  parallel_rows(rows, static_cast<double>(words), [&](Index i) {
    prefetch(a.row(std::min(i + 2, rows - 1)), std::min<Index>(8 * words, 512));
    const Uint128 sum = hash(whole(a).at<uint64_t>(i), keys, words);
    of_rows[2 * i] = static_cast<uint64_t>(sum);
    of_rows[2 * i + 1] = static_cast<uint64_t>(sum >> 64);
  });
  const Uint128 sum = hash(of_rows, keys + words + 1, 2 * rows);
  return {static_cast<uint64_t>(sum), static_cast<uint64_t>(sum >> 64)};
}

}  // namespace rpm
