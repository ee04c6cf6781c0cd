// Matrices of plain integers and schoolbook algorithms on them. They share no code with the core.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <utility>
#include <vector>

#include "rpm/pluq.hpp"

namespace oracle {

using rpm::Index;
using Random = std::mt19937_64;
using Positions = std::vector<std::pair<Index, Index>>;

struct Dense {
  std::uint64_t p;
  Index rows;
  Index cols;
  std::vector<std::uint64_t> entries = std::vector<std::uint64_t>(rows * cols);

  std::uint64_t& operator()(Index i, Index j) { return entries[i * cols + j]; }
  std::uint64_t operator()(Index i, Index j) const { return entries[i * cols + j]; }
  bool operator==(const Dense& other) const {
    return rows == other.rows && cols == other.cols && entries == other.entries;
  }
};

struct Factors {
  Dense packed;
  rpm::Pivots pivots;
  bool operator==(const Factors& other) const {
    return packed == other.packed && pivots.rank == other.pivots.rank &&
           pivots.rows == other.pivots.rows && pivots.cols == other.pivots.cols;
  }
};

// Primes on both sides of each change of storage or of arithmetic.
const std::vector<std::uint64_t>& boundary_primes();
std::uint64_t prime_at_most(std::uint64_t n);

std::uint64_t mul(std::uint64_t a, std::uint64_t b, std::uint64_t p);
std::uint64_t sub(std::uint64_t a, std::uint64_t b, std::uint64_t p);
// c - a * b.
Dense submul(Dense c, const Dense& a, const Dense& b);
Dense product(const Dense& a, const Dense& b);

// Each entry is random with probability `density`, else zero.
Dense random_matrix(Random& random, std::uint64_t p, Index rows, Index cols, double density = 1);
// L * R * U for random invertible triangular L and U, and the sorted positions of a random R.
std::pair<Dense, Positions> planted(Random& random, std::uint64_t p, Index rows, Index cols,
                                    Index rank);

// The textbook elimination with that strategy.
Factors eliminate(Dense a, const rpm::Options& options = {});
// The sorted ones of the rank profile matrix, from the ranks of all leading submatrices.
Positions rank_profile_by_definition(const Dense& a);
Positions sorted_pivots(const rpm::Pivots& pivots);
// P * L * U * Q, or an empty matrix if `packed` is not the packed form of such factors.
Dense multiply_out(const Factors& factors);

// To and from the core's storage, by the layout that rpm/matrix.hpp documents.
rpm::Matrix to_core(const Dense& a, const rpm::FieldPtr& field);
Dense from_core(const rpm::Matrix& a, std::uint64_t p);
Factors run_core(const Dense& a, const rpm::Options& options = {});

// How many times over the randomized tests run: RPM_TEST_ROUNDS, which `make test-long` sets, or 1.
// The names of those tests hold the word Differential.
int rounds();

// Runs `work` on three threads, whose workers are started first so that short loops are shared too.
// Returns whether any loop was.
bool shares_work(const std::function<void()>& work);

// Sets the kernel and the thread count for its lifetime.
class Setting {
 public:
  explicit Setting(const std::string& kernel, int threads = 1);
  ~Setting();
  Setting(const Setting&) = delete;
  Setting& operator=(const Setting&) = delete;

 private:
  std::string kernel_ = rpm::kernel();
  int threads_ = rpm::num_threads();
};

}  // namespace oracle
