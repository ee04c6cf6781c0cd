// Every way to multiply, at its overflow bound and on random operands.
#include "product/product.hpp"

#include <gtest/gtest.h>

#include <deque>
#include <functional>
#include <map>
#include <set>

#include "kernels/word/splits.hpp"
#include "oracle.hpp"
#include "product/bit_product.hpp"
#include "product/winograd.hpp"
#include "runtime/session.hpp"

namespace {

using oracle::Dense;
using rpm::Window, rpm::Index, rpm::Kernel, rpm::Plan;
using Method = std::function<void(Window c, Window a, Window b)>;

class Product : public testing::TestWithParam<const Kernel*> {
 protected:
  [[nodiscard]] static rpm::WordProducts products(std::uint64_t p) {
    return GetParam()->word_products(rpm::Modulus(p));
  }

  static std::string name_of(const Plan& plan) {
    return std::string(plan.multiplier) + " " + plan.split + " " + std::to_string(plan.word_bytes);
  }

  // The largest prime of each length, and the largest that each plan accepts.
  static std::set<std::uint64_t> hardest_primes() {
    std::set<std::uint64_t> primes;
    std::map<std::string, std::uint64_t> accepted;
    for (int bits = 2; bits <= 64; ++bits) {
      const std::uint64_t p = oracle::prime_at_most(UINT64_MAX >> (64 - bits));
      primes.insert(p);
      for (const Plan& plan : products(p).plans) {
        accepted[name_of(plan)] = p;
      }
    }
    for (const auto& entry : accepted) {
      std::uint64_t low = entry.second;
      for (std::uint64_t step = low >> 63 == 0 ? low : 0; step > 0; step /= 2) {
        for (const Plan& plan : products(oracle::prime_at_most(low + step)).plans) {
          low += name_of(plan) == entry.first ? step : 0;
        }
      }
      primes.insert(oracle::prime_at_most(low));
    }
    return primes;
  }
};

// Runs the method on windows that start `margin` columns into their matrices.
Dense run(const Method& method, const Dense& c, const Dense& a, const Dense& b, Index margin = 0) {
  const rpm::FieldPtr field = rpm::prime_field(c.p);
  const rpm::Matrix result = oracle::to_core(c, field);
  const rpm::Matrix left = oracle::to_core(a, field);
  const rpm::Matrix right = oracle::to_core(b, field);
  const rpm::Session session;
  method(whole(result).from(0, margin), whole(left), whole(right).from(0, margin));
  return oracle::from_core(result, c.p);
}

// p - 1, both of (p +- 1) / 2, and the residues whose limbs of that length are all at an extreme.
std::vector<std::uint64_t> extremes(std::uint64_t p, int limb_bits) {
  std::vector<rpm::Int128> values = {0};
  int shift = 0;
  for (; limb_bits < 64 && shift + limb_bits < 64 && p >> (shift + limb_bits) > 0;
       shift += limb_bits) {
    const rpm::Int128 unit = rpm::Int128{1} << shift;
    const rpm::Int128 half = unit << (limb_bits - 1);
    for (std::size_t i = values.size(); i-- > 0;) {
      values.push_back(values[i] + half - unit);
      values[i] -= half;
    }
  }
  std::vector<std::uint64_t> residues = {p - 1, p / 2, p / 2 + 1};
  const rpm::Int128 unit = rpm::Int128{1} << shift;
  for (const rpm::Int128 low : values) {
    residues.push_back(static_cast<std::uint64_t>((low + (p / 2 - low) / unit * unit + p) % p));
    residues.push_back(static_cast<std::uint64_t>((low - (p / 2 + low) / unit * unit + p) % p));
  }
  return residues;
}

// Row i of a and column j of b repeat one value each, so that no term of a sum cancels another.
void expect_right_on_repeats(const Method& method, std::uint64_t p,
                             const std::vector<std::uint64_t>& values, Index depth) {
  const auto count = static_cast<Index>(values.size());
  Dense a{p, count, depth};
  Dense b{p, depth, count};
  for (Index t = 0; t < count * depth; ++t) {
    a.entries[t] = values[t / depth];
    b.entries[t] = values[t % count];
  }
  const Dense c{p, count, count, std::vector<std::uint64_t>(count * count, p - 1)};
  Dense expected = c;
  for (Index t = 0; t < count * count; ++t) {
    const std::uint64_t term = oracle::mul(values[t / count], values[t % count], p);
    expected.entries[t] = oracle::sub(p - 1, oracle::mul(term, depth % p, p), p);
  }
  EXPECT_TRUE(run(method, c, a, b) == expected) << "p = " << p << ", depth " << depth;
}

void expect_right_at_extremes(const Method& method, std::uint64_t p, int limb_bits, Index depth,
                              Index least_count = 0) {
  std::vector<std::uint64_t> values = extremes(p, limb_bits);
  const auto distinct = static_cast<Index>(values.size());
  values.resize(std::max(distinct, least_count));  // so that the rows fill vectors
  for (Index t = distinct; t < least_count; ++t) {
    values[t] = values[t - distinct];
  }
  expect_right_on_repeats(method, p, values, depth);
}

// The rows of b start with zeros, as those of U do. Entries of c left of the window stay.
void expect_right_at_random(const Method& method, std::uint64_t p, Index m, Index k, Index n) {
  oracle::Random random(p + m);
  const Index margin = (m + k) % 70;
  const Dense a = oracle::random_matrix(random, p, m, k);
  const Dense c = oracle::random_matrix(random, p, m, margin + n);
  const Dense b = oracle::random_matrix(random, p, k, margin + n);
  Dense stairs = b;
  Dense counted = b;
  for (Index i = 0; i < k; ++i) {
    const Index zeros = m % 2 == 0 ? static_cast<Index>(random() % (n + 1)) : i * n / k;
    std::fill_n(&stairs(i, margin), zeros, 0);
    std::fill_n(&counted(i, 0), margin + zeros, 0);
  }
  EXPECT_TRUE(run(method, c, a, stairs, margin) == oracle::submul(c, a, counted))
      << "p = " << p << ", " << m << " x " << k << " x " << n;
}

Method by_plan(const Plan& plan) {
  return [&plan](Window c, Window a, Window b) { rpm::packed_submul(plan, c, a, b); };
}

Method by_line(const rpm::WordProducts& products, const rpm::LineProduct& line) {
  return [&](Window c, Window a, Window b) { line.run(products.modulus, c, a, b); };
}

TEST_P(Product, PlansHoldAtTheirOverflowBound) {
  for (const std::uint64_t p : hardest_primes()) {
    const rpm::WordProducts all = products(p);
    for (const Plan& plan : all.plans) {
      SCOPED_TRACE(name_of(plan));
      expect_right_at_extremes(by_plan(plan), p, plan.limb_bits, plan.max_depth, p < 256 ? 70 : 0);
      expect_right_at_extremes(by_plan(plan), p, plan.limb_bits, plan.max_depth + plan.group + 1);
    }
  }
}

// Residues of the largest size, which make the rounded sum err most. Each has the largest remainder
// modulo one of the small primes, as it is or once divided by the other two.
TEST_P(Product, PlansHoldAtTheBoundOfTheirRemainders) {
  int tested = 0;
  for (const std::uint64_t p : hardest_primes()) {
    const rpm::WordProducts all = products(p);
    for (const Plan& plan : all.plans) {
      if (plan.split != std::string(rpm::ThreeModuli::kName) || p >> 52 == 0) {
        continue;
      }
      std::vector<std::uint64_t> values;
      const auto& moduli = rpm::ThreeModuli::kModuli;
      for (int t = 0; t < 3; ++t) {
        const std::uint64_t m = moduli[t];
        const std::uint64_t others =
            std::uint64_t{1} * moduli[(t + 1) % 3] * moduli[(t + 2) % 3] % m;
        for (const std::uint64_t remainder : {m / 2, oracle::mul(m / 2, others, m)}) {
          for (const std::uint64_t below : {1, 2, 1000}) {
            values.push_back((p / 2 / m - below) * m + remainder);
            values.push_back(p - values.back());
          }
        }
      }
      SCOPED_TRACE(name_of(plan));
      expect_right_on_repeats(by_plan(plan), p, values, plan.max_depth);
      ++tested;
    }
  }
  EXPECT_EQ(tested == 0, products(oracle::prime_at_most(UINT64_MAX)).plans.empty());
}

// A plan on bytes may rewrite each pair of neighbours in a row of a.
TEST_P(Product, EveryPairOfBytesAgainstTheLargestOperands) {
  for (std::uint64_t p = 251; p > 2; p = oracle::prime_at_most(p - 1)) {
    const auto size = static_cast<Index>(p);
    Dense a{p, size, 2 * size};
    Dense b{p, a.cols, 2, std::vector<std::uint64_t>(2 * a.cols, p - 1)};
    for (Index t = 0; t < size * size; ++t) {
      a.entries[2 * t] = (t / size + t) % size;
      a.entries[2 * t + 1] = t % size;
    }
    for (Index k = 0; k < b.rows; ++k) {
      b(k, 1) = k % 2 == 0 ? p - 1 : k / 2;
    }
    const Dense c{p, size, 2};
    const Dense expected = oracle::submul(c, a, b);
    const rpm::WordProducts all = products(p);
    for (const Plan& plan : all.plans) {
      EXPECT_TRUE(run(by_plan(plan), c, a, b) == expected) << name_of(plan) << " " << p;
    }
  }
}

TEST_P(Product, LinesHoldAtTheirOverflowBound) {
  std::vector<std::uint64_t> primes = oracle::boundary_primes();
  primes.insert(primes.end(), {5, 7, 11, 13, 17});
  for (const std::uint64_t p : primes) {
    if (p > 2) {
      const rpm::WordProducts all = products(p);
      const int limb_bits = p >> 32 == 0 ? 16 : 64;
      expect_right_at_extremes(by_line(all, all.by_rows), p, limb_bits, 2049, 70);
      expect_right_at_random(by_line(all, all.by_rows), p, 3, 150, 20 + p % 80);
      expect_right_at_extremes(by_line(all, all.by_columns), p, limb_bits, 2049);
    }
  }
}

TEST_P(Product, RandomOperandsAtBoundaryPrimes) {
  for (const std::uint64_t p : oracle::boundary_primes()) {
    if (p == 2) {
      continue;
    }
    const rpm::WordProducts all = products(p);
    std::vector<Method> methods = {by_line(all, all.by_rows), by_line(all, all.by_columns)};
    for (const Plan& plan : all.plans) {
      methods.push_back(by_plan(plan));
    }
    for (const Method& method : methods) {
      expect_right_at_random(method, p, 1, 1, 1);
      expect_right_at_random(method, p, 13, 7, 70);
      expect_right_at_random(method, p, 2, 38, 1100);
    }
  }
}

TEST_P(Product, SeveralLayersBlocksAndTiles) {
  for (const std::uint64_t p : {3ULL, 251ULL, 2305843009213693951ULL}) {
    const rpm::WordProducts all = products(p);
    for (const Plan& plan : all.plans) {
      expect_right_at_random(by_plan(plan), p, 10, 1100, 260);
      expect_right_at_random(by_plan(plan), p, p == 3 ? 1030 : 401, 9, 210);
    }
  }
}

TEST_P(Product, UpperTriangleAlone) {
  oracle::Random random(12);
  for (const std::uint64_t p : {251ULL, 131071ULL}) {
    const Index n = 421;
    const Dense a = oracle::random_matrix(random, p, n, 20);
    const Dense c = oracle::random_matrix(random, p, n, n);
    Dense b = oracle::random_matrix(random, p, 20, n);
    for (Index k = 0; k < b.rows; ++k) {
      std::fill_n(&b(k, 0), p == 251 ? k : 40 + 9 * k, 0);
    }
    const Dense expected = oracle::submul(c, a, b);
    const rpm::WordProducts all = products(p);
    for (const Plan& plan : all.plans) {
      const Method method = [&](Window x, Window y, Window z) {
        packed_submul(plan, x, y, z, rpm::Staircase(z, plan.word_bytes), rpm::Part::kUpper);
      };
      Dense found = run(method, c, a, b);
      EXPECT_EQ(found(n - 1, 100), c(n - 1, 100)) << name_of(plan);
      for (Index i = 0; i < n; ++i) {
        std::copy_n(&expected.entries[i * n], i, &found(i, 0));
      }
      EXPECT_TRUE(found == expected) << name_of(plan);
    }
  }
}

TEST_P(Product, WinogradAtEvenAndOddSizes) {
  for (const std::uint64_t p : {251ULL, 65521ULL, 4294967291ULL, 18446744073709551557ULL}) {
    const rpm::WordProducts all = products(p);
    const Method method = [&](Window c, Window a, Window b) { rpm::winograd_submul(all, c, a, b); };
    for (int odd = 0; odd < 8; ++odd) {
      expect_right_at_random(method, p, 10 + odd % 2, 12 + odd / 2 % 2, 70 + odd / 4);
    }
    expect_right_at_extremes(method, p, 64, 6);
  }
}

TEST_P(Product, Bits) {
  if (GetParam()->groups[0]->bits == nullptr) {
    GTEST_SKIP() << "the group has no plan for GF(2)";
  }
  const Method method = [](Window c, Window a, Window b) { bit_addmul(*GetParam(), c, a, b); };
  for (const auto& [m, k, n] : {std::array{1, 1, 1},
                                {70, 130, 1},
                                {3, 200, 300},
                                {2, 70, 17000},
                                {17, 9, 400},
                                {17, 9, 700},
                                {16, 8, 2},
                                {33, 65, 1100},
                                {90, 130, 1100},
                                {2050, 9, 70},
                                {18, 2050, 63}}) {
    expect_right_at_random(method, 2, m, k, n);
  }
}

TEST_P(Product, TransposesSquaresOfBits) {
  oracle::Random random(11);
  rpm::BitSquares before{};
  for (auto& line : before.lines) {
    std::generate(line.begin(), line.end(), std::ref(random));
  }
  rpm::BitSquares expected{};
  for (Index t = 0; t < 64 * 64 * rpm::BitSquares::kCount; ++t) {
    expected.lines[t % 64][t / 4096] |= (before.lines[t / 64 % 64][t / 4096] >> t % 64 & 1)
                                        << t / 64 % 64;
  }
  GetParam()->routines->bits.transpose(&before, 64, &before, 64);
  EXPECT_EQ(before.lines, expected.lines);
}

// Powers of two and their neighbours take the most steps, and the longest shifts.
TEST(Modulus, InversesAtBoundaryPrimes) {
  oracle::Random random(13);
  for (const std::uint64_t p : oracle::boundary_primes()) {
    const rpm::Modulus modulus(p);
    for (int bits = 0; bits < 64; ++bits) {
      const std::uint64_t power = std::uint64_t{1} << bits;
      for (const std::uint64_t a :
           {power, power - 1, power + 1, p - power, p >> bits, std::uint64_t{random()}}) {
        if (a % p != 0) {
          EXPECT_EQ(oracle::mul(modulus.inverse(a % p), a % p, p), 1U) << a << " modulo " << p;
          EXPECT_LT(modulus.inverse(a % p), p);
        }
      }
    }
  }
}

// Each group of instructions alone, on the routines of the plainest kernel that has it.
std::vector<const Kernel*> kernels_to_test() {
  static std::deque<Kernel> all;
  static std::deque<std::string> names;
  std::vector<const Kernel*> result;
  std::set<const rpm::Group*> seen;
  const std::vector<Kernel>& usable = rpm::usable_kernels();
  for (auto kernel = usable.rbegin(); kernel != usable.rend(); ++kernel) {
    for (const rpm::Group* group : kernel->groups) {
      if (seen.insert(group).second) {
        names.push_back(kernel->name + ("_" + std::to_string(seen.size())));
        result.push_back(
            &all.emplace_back(Kernel{names.back().c_str(), kernel->routines, {group}}));
      }
    }
  }
  return result;
}

INSTANTIATE_TEST_SUITE_P(Kernels, Product, testing::ValuesIn(kernels_to_test()),
                         [](const auto& test) { return std::string(test.param->name); });

}  // namespace

namespace rpm {
// Keeps addresses out of the names of the tests.
void PrintTo(const Kernel* kernel, std::ostream* out) { *out << kernel->name; }
}  // namespace rpm
