// The eliminations and the substitution that only GF(2) has, against the same on std::bitset.
#include <gtest/gtest.h>

#include <bitset>
#include <cstring>
#include <map>

#include "fields/gf2/small_block.hpp"
#include "fields/gf2/strip_elimination.hpp"
#include "oracle.hpp"
#include "product/choice.hpp"
#include "rpm/operations.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace {

using rpm::Index;

constexpr Index kCols = 2048;
using Row = std::bitset<kCols>;
using Rows = std::vector<Row>;

Rows random_rows(oracle::Random& random, Index count) {
  Rows rows(count);
  for (Row& row : rows) {
    for (Index j = 0; j < kCols; j += 64) {
      row = row << 64 | Row(random());
    }
  }
  return rows;
}

Row columns(Index first, Index end) { return ~Row() >> (kCols - (end - first)) << first; }

rpm::Matrix to_core(const Rows& rows) {
  rpm::Matrix a(rpm::prime_field(2), static_cast<Index>(rows.size()), kCols);
  for (Index i = 0; i < a.rows(); ++i) {
    std::memcpy(a.row(i), &rows[i], kCols / 8);
  }
  return a;
}

bool holds(const rpm::Matrix& a, const Rows& rows) {
  const rpm::Matrix expected = to_core(rows);
  return std::memcmp(a.row(0), expected.row(0), a.rows() * a.stride()) == 0;
}

// Field::eliminate_in_place(), on the columns from `first` to `end`.
oracle::Positions eliminate(Rows& rows, Index first, Index end) {
  oracle::Positions pivots;
  Row free = columns(first, end);
  for (auto row = rows.begin(); row != rows.end(); ++row) {
    if ((*row & free).any()) {
      Index j = first;
      while (!(*row)[j] || !free[j]) {
        ++j;
      }
      pivots.emplace_back(row - rows.begin(), j - first);
      const Row step = *row & free.reset(j);
      std::for_each(row + 1, rows.end(), [&](Row& later) { later[j] ? later ^= step : later; });
    }
  }
  return pivots;
}

// Runs an elimination in place of that many rows.
template <class Elimination>
oracle::Positions pivots_of(Index count, const Elimination& run) {
  const rpm::Session session;
  std::vector<Index> rows(count);
  std::vector<Index> cols(kCols);
  oracle::Positions found;
  for (Index t = 0, rank = run(rows.data(), cols.data()); t < rank; ++t) {
    found.emplace_back(rows[t], cols[t]);
  }
  return found;
}

// The kinds of matrix that take different paths through the strips.
std::vector<Rows> samples(oracle::Random& random, Index count) {
  std::vector<Rows> all(8, random_rows(random, count));
  const Rows& uniform = all[0];
  for (Index i = 0; i < count; ++i) {
    all[1][i] &= columns(static_cast<Index>(random() % kCols), kCols);  // pivots far apart
    all[2][i] &= columns(std::max<Index>(i - 20, 0), i + 90);           // a band
    all[3][i] = uniform[i / 7] ^ (i > 0 ? all[3][i - 1] : Row());       // few pivots in each band
    all[4][i] = uniform[i % 61];                                        // none after the first band
    all[5][i] = i / 128 == 1 ? Row() : uniform[i] & columns(400, kCols);
    all[6][i] = i == 200 ? uniform[5] ^ columns(1500, 1501) : uniform[i];
    all[7][i] &= columns(std::min(2 * i + i / 128 * 3, kCols - 9), kCols);  // about the widest head
  }
  return all;
}

// Each plan for strips, with the routines of a kernel in which it competes.
auto strip_plans() {
  std::map<const rpm::StripPlan*, const rpm::Kernel*> plans;
  for (const rpm::Kernel& kernel : rpm::usable_kernels()) {
    for (const rpm::Group* group : kernel.groups) {
      plans[group->strips] = &kernel;
    }
  }
  plans.erase(nullptr);
  return plans;
}

TEST(Bits, OnlyTheBlasKernelLacksStrips) {
  const rpm::Session session;
  for (const rpm::Kernel& kernel : rpm::usable_kernels()) {
    EXPECT_EQ(rpm::best_strip_plan(kernel, 0) == nullptr, std::string(kernel.name) == "blas")
        << kernel.name;
  }
}

TEST(Bits, StripsByEveryPlan) {
  if (strip_plans().empty()) {
    GTEST_SKIP() << "this CPU cannot look up bytes";
  }
  oracle::Random random(1);
  for (const auto& [count, first, end] :
       {std::array<Index, 3>{1, 0, kCols}, {129, 0, 1100}, {384, 70, kCols}, {650, 333, 1999}}) {
    int kind = 0;
    for (const Rows& given : samples(random, count)) {
      Rows expected = given;
      const oracle::Positions pivots = eliminate(expected, first, end);
      for (const auto& [plan, kernel] : strip_plans()) {
        const rpm::Matrix a = to_core(given);
        const rpm::Window x = whole(a).col_range(first, end - first);
        ASSERT_TRUE(can_use_strips(x));
        const auto found =
            pivots_of(count, [&, plan = plan, kernel = kernel](Index* rows, Index* cols) {
              return eliminate_in_strips(kernel->routines->bits, *plan, x, rows, cols);
            });
        EXPECT_TRUE(found == pivots && holds(a, expected))
            << kernel->name << ", " << plan->name << ", " << count << " rows of kind " << kind;
      }
      ++kind;
    }
  }
}

// The first kind has all its pivots in the panel, and most of the others do not.
TEST(Bits, SmallWideBlocksOnEveryKernel) {
  oracle::Random random(4);
  for (const auto& [count, first] : {std::array<Index, 2>{32, 0}, {100, 37}, {256, 130}}) {
    for (const Rows& given : samples(random, count)) {
      Rows expected = given;
      const oracle::Positions pivots = eliminate(expected, first, kCols - 3);
      for (const rpm::Kernel& kernel : rpm::usable_kernels()) {
        const rpm::Matrix a = to_core(given);
        const rpm::Window x = whole(a).col_range(first, kCols - 3 - first);
        const auto found = pivots_of(count, [&](Index* rows, Index* cols) {
          return eliminate_small_block(kernel.routines->bits, x, rows, cols);
        });
        EXPECT_TRUE(found == pivots && holds(a, expected)) << kernel.name << ", " << count;
      }
    }
  }
}

// With so many rows, the columns run out of pivots. A threshold avoids the strips.
TEST(Bits, ThreadsShareTheStrips) {
  oracle::Random random(2);
  const Rows rows = random_rows(random, 4200);
  ASSERT_FALSE(rpm::tuning::fits_in_slices(4200, kCols, 1));
  ASSERT_TRUE(rpm::tuning::repays_strips(4200, kCols, 4));
  rpm::Matrix a = to_core(rows);
  rpm::Matrix b = to_core(rows);
  rpm::Pivots found;
  EXPECT_TRUE(oracle::shares_work([&] { found = pluq(a); }));
  rpm::Options options;
  options.threshold = 256;
  const rpm::Pivots expected = pluq(b, options);
  EXPECT_EQ(found.rank, kCols);
  EXPECT_TRUE(found.rows == expected.rows && found.cols == expected.cols);
  EXPECT_EQ(std::memcmp(a.row(0), b.row(0), a.rows() * a.stride()), 0);
}

// At this size a kernel takes strips or slices, according to its best plan.
TEST(Bits, EveryKernelFindsThePivotsWhereTheChoiceDependsOnIt) {
  constexpr Index kRows = 1100;
  ASSERT_NE(rpm::tuning::repays_strips(kRows, kCols, 4),
            rpm::tuning::repays_strips(kRows, kCols, 8));
  oracle::Random random(5);
  for (const Rows& given : samples(random, kRows)) {
    Rows expected = given;
    const oracle::Positions pivots = eliminate(expected, 0, kCols);
    for (const std::string& kernel : rpm::kernels()) {
      const oracle::Setting setting(kernel);
      rpm::Matrix a = to_core(given);
      EXPECT_EQ(oracle::sorted_pivots(pluq(a)), pivots) << kernel;
    }
  }
}

// The triangle lies in the same rows as the systems, and in a word of theirs.
TEST(Bits, SubstitutionOnEveryKernel) {
  oracle::Random random(3);
  for (const Index size : {1, 3, 4, 31, 33, 66, 256}) {
    for (const rpm::Part part : {rpm::Part::kLower, rpm::Part::kUpper}) {
      const Rows given = random_rows(random, size);
      const Index first = 5 + size;
      const Index width = 1 + 6 * size;
      Rows expected = given;
      for (Index step = 0; step < size; ++step) {
        const Index i = part == rpm::Part::kLower ? step : size - 1 - step;
        for (Index k = 0; k < size; ++k) {
          if (given[i][5 + k] && (part == rpm::Part::kLower ? k < i : k > i)) {
            expected[i] ^= expected[k] & columns(first, first + width);
          }
        }
      }
      for (const rpm::Kernel& kernel : rpm::usable_kernels()) {
        const rpm::Matrix a = to_core(given);
        const rpm::Session session;
        kernel.routines->bits.substitute(whole(a).col_range(first, width),
                                         {whole(a).from(0, 5), part, {}});
        EXPECT_TRUE(holds(a, expected)) << kernel.name << " " << size;
      }
    }
  }
}

}  // namespace
