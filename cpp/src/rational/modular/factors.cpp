// The factors from the residues of their minors.
#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "rational/factors.hpp"
#include "rational/modular/remainders.hpp"

namespace rpm {
namespace {

// Each minor is known once the primes' product is twice its bound.
void from_residues(Factorization& f) {
  std::vector<ModularElimination> images;
  std::vector<mp_limb_t> primes;
  std::vector<double> known;  // the bits that the primes up to each one can tell apart
  for (images.push_back(std::move(f.first));;) {
    primes.push_back(images.back().prime);
    known.push_back((known.empty() ? -1 : known.back()) + std::log2(primes.back()));
    if (known.back() >= f.bits.back()) {
      break;
    }
    // Small allocations are not checked one by one.
    f.meter.pass(f.a.rows() * f.a.cols());
    images.push_back(f.next_on_diagonal(f.bits.back() - known.back()));
  }
  const std::vector<Modulus> moduli(primes.begin(), primes.end());
  std::vector<mp_limb_t> leading(primes.size(), 1);  // the residues of D_k
  std::vector<mp_limb_t> residues(primes.size());
  std::optional<Remainders> remainders;
  Index count = 0;  // of the primes in use
  const auto find = [&](fmpz* to, Index i, Index j) {
    for (Index t = 0; t < count; ++t) {
      residues[t] = moduli[t].mul(images[t].at(i, j), leading[t]);
    }
    remainders->combine(to, residues.data());
  };
  const auto start_row = [&](Index k) {
    const Index needed =
        std::lower_bound(known.begin(), known.end(), f.bits[k]) - known.begin() + 1;
    if (needed > count) {
      count =
          std::min(needed + needed / tuning::kSparePrimesShare, static_cast<Index>(primes.size()));
      remainders.emplace(primes, count, f.meter);
    }
  };
  f.write_from_minors(find, start_row, [&](Index k) {
    for (std::size_t t = 0; t < primes.size(); ++t) {
      leading[t] = moduli[t].mul(leading[t], images[t].at(k, k));
    }
  });
}

}  // namespace

Rival factors_by_primes(Factorization& f) {
  double cost = f.eliminations->cost(f.bits.back());
  for (Index k = 0; k < f.rank(); ++k) {  // each minor is also put together from its residues
    const auto entries = static_cast<double>(f.a.rows() + f.a.cols() - 2 * k);
    cost += entries * (2 * f.bits[k] + 3 * product_cost(static_cast<Index>(f.bits[k] / 64) + 1));
  }
  return {"primes", cost, [&f](double /*budget*/) {
            from_residues(f);
            return Turn::kWon;
          }};
}

}  // namespace rpm
