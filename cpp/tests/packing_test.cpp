// The parser of saved matrices, on bytes that are damaged at random.
#include "rpm/detail/packing.hpp"

#include <gtest/gtest.h>

#include <functional>
#include <stdexcept>

#include "oracle.hpp"

namespace {

using rpm::Index;
using rpm::detail::Digits;
using rpm::detail::pack;
using rpm::detail::unpack;
using Bytes = std::vector<char>;  // with no spare room, so that a sanitizer sees a read past them

Bytes damaged(const std::string& good, oracle::Random& random) {
  std::string bytes = good;
  for (auto changes = 1 + random() % 3; changes > 0 && !bytes.empty(); --changes) {
    const std::size_t at = random() % bytes.size();
    switch (random() % 5) {
      case 0:
        bytes.erase(at, 1 + random() % 9);
        break;
      case 1:
        bytes.insert(at, 1 + random() % 9, static_cast<char>(random() % 2 == 0 ? 255 : random()));
        break;
      case 2:
        bytes[at] = static_cast<char>(random() % 2 == 0 ? 64 : random());
        break;
      default:
        bytes[at] = static_cast<char>(bytes[at] ^ 1 << random() % 8);
    }
  }
  return {bytes.begin(), bytes.end()};
}

// `repack` unpacks, checks that the matrix is a valid one, and packs it.
void fuzz(const std::string& good, const std::function<std::string(const Bytes&)>& repack) {
  oracle::Random random(good.size());
  EXPECT_EQ(repack({good.begin(), good.end()}), good);
  int refused = 0;
  for (int round = 0; round < 1500 * oracle::rounds(); ++round) {
    std::string again;
    try {
      again = repack(damaged(good, random));
    } catch (const std::invalid_argument&) {
      ++refused;
      continue;
    }
    ASSERT_EQ(repack({again.begin(), again.end()}), again);
  }
  EXPECT_GT(refused, 300);
}

void fuzz_sparse(const rpm::SparseMatrix& a, const Digits& digits) {
  fuzz(pack(a, digits), [&](const Bytes& bytes) {
    rpm::SparseMatrix to(a.field, a.cols);
    unpack(to, a.rows(), digits, bytes.data(), static_cast<Index>(bytes.size()));
    EXPECT_TRUE(rpm::transpose(rpm::transpose(to)) == to);
    return pack(to, digits);
  });
}

void fuzz_dense_and_sparse(const rpm::Matrix& a, const Digits& digits) {
  fuzz(pack(a, digits), [&](const Bytes& bytes) {
    rpm::Matrix to(a.field(), a.rows(), a.cols());
    unpack(to, digits, bytes.data(), static_cast<Index>(bytes.size()));
    std::string before = pack(to, digits);
    rpm::negate(to);  // twice over, it changes an entry that is not reduced
    rpm::negate(to);
    EXPECT_EQ(pack(to, digits), before);
    return before;
  });
  fuzz_sparse(rpm::to_sparse(a), digits);
}

TEST(Packing, DifferentialOverPrimeFields) {
  oracle::Random random(1);
  for (const std::uint64_t p : {2ULL, 5ULL, 257ULL, 65537ULL, 4294967311ULL}) {
    const rpm::FieldPtr field = rpm::prime_field(p);
    const Digits digits{1, (rpm::entry_bits(*field) + 7) / 8, {p - 1}};
    const oracle::Dense a = oracle::random_matrix(random, p, 3, p == 2 ? 70 : 7, 0.6);
    fuzz_dense_and_sparse(oracle::to_core(a, field), digits);
  }
}

TEST(Packing, DifferentialOverLargerFields) {
  rpm::Fraction p;
  fmpz_set_str(&p.get()->num, "18446744073709551629", 10);  // 2^64 + 13
  const std::vector<std::pair<rpm::FieldPtr, Digits>> fields = {
      {rpm::big_prime_field(&p.get()->num), {1, 16, {12, 1}}},
      {rpm::extension_field(3, {1, 0, 1}), {2, 1, {2}}},
      {rpm::extension_field(2, {1, 1, 0, 1}), {1, 1, {7}}}};
  for (const auto& [field, digits] : fields) {
    rpm::Matrix a(field, 4, 5);
    for (Index i = 0; i < 4; ++i) {
      a.row(i)[i * digits.count * digits.bytes] = 1 + i % 2;
    }
    fuzz_dense_and_sparse(a, digits);
  }
}

TEST(Packing, DifferentialOverTheRationals) {
  for (const char* const last : {"-7/3", "36893488147419103232/18446744073709551629", "5"}) {
    rpm::RationalMatrix a(3, 4);
    fmpq_set_si(a.at(0, 1), -2, 1);
    fmpq_set_si(a.at(1, 1), 9, 1);
    fmpq_set_str(a.at(2, 3), last, 10);
    const Digits digits{0, 0, {}, last[1] == '\0'};
    fuzz(pack(a.get()), [&](const Bytes& bytes) {
      rpm::RationalMatrix to(3, 4);
      unpack(to.get(), digits, bytes.data(), static_cast<Index>(bytes.size()));
      for (Index k = 0; k < 12; ++k) {
        const fmpq* const x = to.at(k / 4, k % 4);
        EXPECT_TRUE(fmpq_is_canonical(x) != 0 && (x->den == 1 || !digits.integral));
      }
      return pack(to.get());
    });
    fuzz_sparse(rpm::to_sparse(a.get()), digits);
  }
}

}  // namespace
