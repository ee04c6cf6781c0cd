// The factors of an integer matrix whose pivots are on its diagonal.
#pragma once

#include <algorithm>
#include <array>
#include <optional>

#include "images/turns.hpp"
#include "rational/modular/eliminations.hpp"
#include "rational/numbers/fractions.hpp"

namespace rpm {

// The problem, and what the methods share.
struct Factorization {
  [[nodiscard]] Index rank() const { return diagonal.rank; }
  // Sets what follows `meter`, which an elimination on limbs does without.
  void take_first_image();
  // The next elimination whose prime divides none of the leading minors.
  ModularElimination next_on_diagonal(double wanted);

  // With D_k the leading minor of size k, row k of U times D_k and column k of L times D_(k+1) are
  // minors of size k + 1. find(to, i, j) gives them; start_row(k) and start_column(k) come before.
  template <class Find, class StartRow, class StartColumn>
  void write_from_minors(const Find& find, const StartRow& start_row,
                         const StartColumn& start_column) {
    fmpq_mat_zero(lu.get());  // a rival may have begun
    Integer previous(1);
    Integer next;
    IntegerMatrix minors(1, std::max(a.rows(), a.cols()));
    std::vector<PendingFraction> line;
    const auto add = [&](Index i, Index j) {
      line.push_back({minors.at(0, static_cast<Index>(line.size())), lu.at(i, j)});
      find(line.back().numerator, i, j);
    };
    for (Index k = 0; k < rank(); ++k) {
      start_row(k);
      line.clear();
      for (Index j = k; j < a.cols(); ++j) {
        add(k, j);
      }
      fmpz_set(next, minors.at(0, 0));
      write_fractions(line, previous, meter);
      start_column(k);
      line.clear();
      for (Index i = k + 1; i < a.rows(); ++i) {
        add(i, k);
      }
      write_fractions(line, next, meter);
      fmpz_swap(previous, next);
    }
  }

  const IntegerMatrix& a;
  const Pivots diagonal;
  RationalMatrix& lu;
  Meter& meter;

  const Options options{};
  std::vector<double> bits{};  // from minor_bits(), for every pivot
  std::optional<ModularEliminations> eliminations{};
  ModularElimination first{};
};

// Each is a rival that writes `lu` if it wins, and never loses.
Rival factors_on_limbs(Factorization& f);           // bareiss/on_limbs.cpp
Rival factors_by_primes(Factorization& f);          // modular/factors.cpp
Rival factors_by_primitive_rows(Factorization& f);  // primitive/factors.cpp
inline constexpr std::array kFactorMethods = {factors_on_limbs, factors_by_primes,
                                              factors_by_primitive_rows};

// By the method of that name or, if it is empty, by all in turns.
void rational_factors(fmpq_mat_t lu, const fmpq_mat_t a, const Pivots& pivots,
                      std::string_view method);

[[noreturn]] void refuse_pivots();

}  // namespace rpm
