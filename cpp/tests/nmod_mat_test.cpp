// The interface on FLINT's matrices.
#include <gtest/gtest.h>

#include "oracle.hpp"

namespace {

using oracle::Dense;
using rpm::Index;

struct Flint {
  nmod_mat_t mat;

  explicit Flint(const Dense& a) {
    nmod_mat_init(mat, a.rows, a.cols, a.p);
    for (Index t = 0; t < a.rows * a.cols; ++t) {
      nmod_mat_entry(mat, t / a.cols, t % a.cols) = a.entries[t];
    }
  }
  ~Flint() { nmod_mat_clear(mat); }
  Flint(const Flint&) = delete;
  Flint& operator=(const Flint&) = delete;
};

Dense entries_of(const nmod_mat_t mat) {
  Dense a{mat->mod.n, mat->r, mat->c};
  for (Index t = 0; t < a.rows * a.cols; ++t) {
    a.entries[t] = nmod_mat_entry(mat, t / a.cols, t % a.cols);
  }
  return a;
}

TEST(NmodMat, GivesTheFactorsAndKeepsTheInput) {
  oracle::Random random(4);
  for (const std::uint64_t p : oracle::boundary_primes()) {
    const Dense a = oracle::planted(random, p, 40, 70, 25).first;
    const Flint input(a);
    Flint lu({p, 40, 70});
    const rpm::Pivots pivots = rpm::pluq(lu.mat, input.mat);
    EXPECT_TRUE((oracle::Factors{entries_of(lu.mat), pivots} == oracle::eliminate(a))) << p;
    EXPECT_TRUE(entries_of(input.mat) == a);
    EXPECT_EQ(pivots.rank, nmod_mat_rank(input.mat));
  }
}

TEST(NmodMat, WorksInPlaceOnAWindowOfSwappedRows) {
  oracle::Random random(5);
  Flint parent(oracle::random_matrix(random, 101, 30, 30, 0.2));
  nmod_mat_swap_rows(parent.mat, nullptr, 3, 20);
  nmod_mat_swap_rows(parent.mat, nullptr, 7, 4);
  Dense expected = entries_of(parent.mat);
  nmod_mat_t window;
  nmod_mat_window_init(window, parent.mat, 2, 5, 25, 22);
  const oracle::Factors factors = oracle::eliminate(entries_of(window));
  const rpm::Pivots pivots = rpm::pluq(window, window);
  nmod_mat_window_clear(window);
  for (Index t = 0; t < factors.packed.rows * 17; ++t) {
    expected(2 + t / 17, 5 + t % 17) = factors.packed.entries[t];
  }
  EXPECT_TRUE(entries_of(parent.mat) == expected);
  EXPECT_EQ(oracle::sorted_pivots(pivots), oracle::sorted_pivots(factors.pivots));
}

TEST(NmodMat, TakesEmptyShapes) {
  for (const auto& [m, n] : {std::pair{0, 3}, {3, 0}, {0, 0}}) {
    Flint a({5, m, n});
    const rpm::Pivots pivots = rpm::pluq(a.mat, a.mat);
    const std::vector<Index> three = {0, 1, 2};
    EXPECT_EQ(pivots.rank, 0);
    EXPECT_EQ(pivots.rows, std::vector<Index>(three.begin(), three.begin() + m));
    EXPECT_EQ(pivots.cols, std::vector<Index>(three.begin(), three.begin() + n));
  }
}

TEST(NmodMat, RefusesBadInputAndChangesNothing) {
  // 3215031751 is a strong pseudoprime to the bases 2, 3, 5 and 7.
  for (const Dense& bad : {Dense{6, 1, 2, {2, 3}}, Dense{1, 1, 2}, Dense{3215031751, 1, 2, {2, 3}},
                           Dense{UINT64_MAX, 1, 2, {2, 3}}, Dense{5, 2, 2, {2, 3, 1, 5}}}) {
    Flint a(bad);
    EXPECT_THROW(rpm::pluq(a.mat, a.mat), std::invalid_argument) << bad.p;
    EXPECT_TRUE(entries_of(a.mat) == bad);
  }
  const Flint a({5, 2, 2});
  for (const Dense& output : {Dense{5, 2, 3}, Dense{5, 1, 2}, Dense{7, 2, 2}}) {
    EXPECT_THROW(rpm::pluq(Flint(output).mat, a.mat), std::invalid_argument);
  }
}

}  // namespace
