// An element is a polynomial of e terms over a subfield K, so a product of two has 2e - 1. It is
// known by its residues modulo *places*: coprime polynomials whose degrees add up to that many. One
// of them is at infinity, where the residue is the leading terms. Residues of g terms are
// multiplied by Karatsuba's g (g + 1) / 2 products in K, of their terms and of the sums of two, and
// each of those by the formula of K.
//
// That gives the forms. The sums are then the solution of a linear system.
#include "product/formula.hpp"

#include <flint/nmod_mat.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <random>
#include <stdexcept>
#include <utility>

#include "runtime/session.hpp"

namespace rpm {
namespace {

using Vectors = std::vector<Coefficients>;

Index size_of(const Coefficients& x) { return static_cast<Index>(x.size()); }

// GF(p)[x] / (modulus), slowly.
struct Quotient {
  ulong p;
  Coefficients modulus;

  [[nodiscard]] Index degree() const { return size_of(modulus) - 1; }

  // The element whose coefficients are the digits of `code`.
  [[nodiscard]] Coefficients element(ulong code) const {
    Coefficients x(degree());
    for (auto& digit : x) {
      digit = code % p;
      code /= p;
    }
    return x;
  }

  // x + factor * y.
  [[nodiscard]] Coefficients sum(Coefficients x, const Coefficients& y, ulong factor = 1) const {
    for (Index i = 0; i < degree(); ++i) {
      x[i] = (x[i] + factor * y[i]) % p;
    }
    return x;
  }

  [[nodiscard]] Coefficients times_x(Coefficients x) const {
    const ulong top = x.back();
    x.pop_back();
    x.insert(x.begin(), 0);
    return sum(std::move(x), modulus, p - top);
  }

  [[nodiscard]] Coefficients product(const Coefficients& x, const Coefficients& y) const {
    Coefficients total = element(0);
    for (Index i = degree() - 1; i >= 0; --i) {
      total = sum(times_x(std::move(total)), x, y[i]);
    }
    return total;
  }

  [[nodiscard]] Coefficients frobenius(const Coefficients& x) const {
    Coefficients power = x;
    for (int bit = 62 - __builtin_clzll(p); bit >= 0; --bit) {
      power = product(power, power);
      power = (p >> bit & 1) != 0 ? product(power, x) : power;
    }
    return power;
  }

  // Of two polynomials over this field, the second monic.
  [[nodiscard]] Vectors remainder(Vectors x, const Vectors& divisor) const {
    const std::size_t terms = divisor.size() - 1;
    for (; x.size() > terms; x.pop_back()) {
      for (std::size_t i = 0, at = x.size() - 1 - terms; i < terms; ++i, ++at) {
        x[at] = sum(x[at], product(divisor[i], x.back()), p - 1);
      }
    }
    x.resize(terms, element(0));
    return x;
  }
};

// Each target as a combination of the given vectors, if all are.
std::optional<Vectors> express(ulong p, const Vectors& given, const Vectors& targets) {
  const auto count = static_cast<Index>(given.size());
  const Index cols = count + static_cast<Index>(targets.size());
  const Index rows = size_of(given[0]);
  Vectors result(targets.size(), Coefficients(count));
  require_memory(64 * static_cast<double>(rows * cols));
  nmod_mat_t system;
  nmod_mat_init(system, rows, cols, p);
  for (Index t = 0; t < rows * cols; ++t) {
    const Index j = t % cols;
    nmod_mat_entry(system, t / cols, j) = (j < count ? given[j] : targets[j - count])[t / cols];
  }
  const Index rank = nmod_mat_rref(system);
  Index pivot = 0;
  for (Index i = 0; i < rank; ++i) {
    while (nmod_mat_entry(system, i, pivot) == 0) {
      ++pivot;
    }
    for (Index j = count; j < cols && pivot < count; ++j) {
      result[j - count][pivot] = nmod_mat_entry(system, i, j);
    }
  }
  nmod_mat_clear(system);
  checkpoint(static_cast<double>(rows * cols * cols));
  return pivot < count ? std::optional(result) : std::nullopt;
}

// The places for polynomials of that many terms over a field of that order. Irreducible
// polynomials are taken by rising degree, and the rest is made up by squaring a few of degree 1.
struct Places {
  Places(double order, Index terms) {
    Index missing = 2 * terms - 1;
    products = static_cast<Index>(std::min(order + 1, static_cast<double>(missing)));
    of_degree = {0, products};
    missing -= products;
    for (Index g = 2; missing >= g || missing > of_degree[1]; ++g) {
      auto roots = static_cast<Index>(std::pow(order, g) + 0.5 - order);  // in no smaller field
      for (Index divisor = 2; divisor < g; ++divisor) {
        roots -= g % divisor == 0 ? divisor * of_degree[divisor] : 0;
      }
      of_degree.push_back(0);
      for (; of_degree[g] < roots / g && (missing >= g || missing > of_degree[1]); ++of_degree[g]) {
        missing = std::max<Index>(missing - g, 0);
        products += g * (g + 1) / 2;
      }
    }
    squared = missing;
    products += 2 * squared;
  }

  std::vector<Index> of_degree;  // infinity has degree 1
  Index squared;
  Index products;
};

Places places_for(ulong p, Index degree, Index subfield) {
  return {std::pow(static_cast<double>(p), subfield), degree / subfield};
}

// The least number of products by places, and the degree of the subfield that gives it.
std::pair<Index, Index> best_subfield(ulong p, Index degree) {
  std::pair<Index, Index> best{places_for(p, degree, 1).products, 1};
  for (Index d = 2; d < degree; ++d) {
    if (degree % d == 0) {
      best = std::min(best, {places_for(p, degree, d).products * Formula::count_for(p, d), d});
    }
  }
  return best;
}

// Places need 14 products for five terms over GF(2), and Montgomery's formula 13. Each is the set
// of the coefficients that one form adds.
constexpr std::array<ulong, 13> kFiveTerms = {0b11111, 0b11101, 0b10111, 0b11011, 0b01101,
                                              0b10110, 0b11000, 0b00011, 0b10001, 0b10000,
                                              0b01000, 0b00010, 0b00001};

// Monic polynomials over `field`. The first is for the reversed polynomial, and is infinity.
std::vector<Vectors> list_places(const Quotient& field, const Places& places) {
  const Coefficients zero = field.element(0);
  const Coefficients one = field.element(1);
  std::vector<Vectors> list{{zero, one}};
  for (Index t = 1; t < places.of_degree[1]; ++t) {
    list.push_back({field.element(t - 1), one});
  }
  const ulong order = list.size() - 1;  // if there is a place of higher degree
  for (std::size_t g = 2; g < places.of_degree.size(); ++g) {
    const std::size_t wanted = list.size() + places.of_degree[g];
    for (ulong code = 0; list.size() < wanted; ++code) {
      Vectors place(g + 1, one);
      for (ulong i = 0, rest = code; i < g; ++i, rest /= order) {
        place[i] = field.element(rest % order);
      }
      const auto divides = [&](const Vectors& other) {
        return 2 * (other.size() - 1) <= g &&
               field.remainder(place, other) == Vectors(other.size() - 1, zero);
      };
      if (std::none_of(list.begin(), list.end(), divides)) {
        list.push_back(place);
      }
    }
  }
  for (Index t = 0; t < places.squared; ++t) {
    const Coefficients c = list[t][0];
    list[t] = {field.product(c, c), field.sum(c, c), one};
  }
  return list;
}

// The subfield of degree d, and each power of x as a polynomial in x over it.
std::pair<Quotient, std::vector<Vectors>> tower(const Quotient& field, Index d) {
  const Index k = field.degree();
  std::mt19937 random;
  for (;;) {
    // The trace of a random element lies in the subfield, and most often generates it.
    Coefficients conjugate = field.element(0);
    std::generate(conjugate.begin(), conjugate.end(), [&] { return random() % field.p; });
    Coefficients trace = field.element(0);
    for (Index i = 0; i < k && d > 1; ++i, conjugate = field.frobenius(conjugate)) {
      trace = field.sum(trace, conjugate, i % d == 0 ? 1 : 0);
    }
    Vectors basis{field.element(1)};
    Vectors targets{field.element(1)};
    for (Index t = 1; t < k; ++t) {
      basis.push_back(t < d ? field.product(basis[t - 1], trace) : field.times_x(basis[t - d]));
      targets.push_back(field.times_x(targets[t - 1]));
    }
    targets.push_back(field.product(basis[d - 1], trace));
    if (const std::optional<Vectors> found = express(field.p, basis, targets)) {
      Quotient subfield{field.p, Coefficients(d + 1, 1)};
      std::transform(found->back().begin(), found->back().begin() + d, subfield.modulus.begin(),
                     [&](ulong x) { return (field.p - x) % field.p; });
      std::vector<Vectors> powers(k);
      for (Index s = 0; s < k; ++s) {
        for (auto term = (*found)[s].begin(); term != (*found)[s].end(); term += d) {
          powers[s].emplace_back(term, term + d);
        }
      }
      return {subfield, powers};
    }
  }
}

Vectors forms_of(const Quotient& field) {
  const Index k = field.degree();
  Vectors forms;
  if (k == 1) {
    return {field.element(1)};
  }
  if (field.p == 2 && k == 5) {
    for (const ulong code : kFiveTerms) {
      forms.push_back(field.element(code));
    }
    return forms;
  }
  const Index d = best_subfield(field.p, k).second;
  const auto [subfield, powers] = tower(field, d);
  const Vectors inner = forms_of(subfield);
  for (const Vectors& place : list_places(subfield, places_for(field.p, k, d))) {
    const bool is_infinite = forms.empty();
    const std::size_t g = place.size() - 1;
    const std::size_t first = forms.size();
    forms.resize(first + g * (g + 1) / 2 * inner.size(), Coefficients(k));
    for (Index s = 0; s < k; ++s) {
      const Vectors residue = subfield.remainder(
          is_infinite ? Vectors(powers[s].rbegin(), powers[s].rend()) : powers[s], place);
      for (std::size_t u = 0, t = first; u < g; ++u) {
        for (std::size_t v = 0; v <= u; ++v) {
          const Coefficients term = subfield.sum(residue[u], residue[v], v < u ? 1 : 0);
          for (const Coefficients& form : inner) {
            forms[t++][s] =
                std::inner_product(form.begin(), form.end(), term.begin(), ulong{0}) % field.p;
          }
        }
      }
    }
    checkpoint(1e5);
  }
  return forms;
}

}  // namespace

Index Formula::count_for(std::uint64_t p, Index degree) {
  return p == 2 && degree == 5 ? Index{kFiveTerms.size()} : best_subfield(p, degree).first;
}

Formula::Formula(std::uint64_t p, const Coefficients& modulus) : degree(size_of(modulus) - 1) {
  const Quotient field{p, modulus};
  const Vectors all = forms_of(field);
  count = static_cast<Index>(all.size());
  // The values of each product, and of each coefficient, at the pairs (x^i, x^j) with j <= i.
  Vectors products(count);
  Vectors wanted(degree);
  Coefficients left = field.element(1);
  for (Index i = 0; i < degree; ++i, left = field.times_x(left)) {
    Coefficients power = left;
    for (Index j = 0; j <= i; ++j, power = field.times_x(power)) {
      for (Index t = 0; t < count; ++t) {
        products[t].push_back(all[t][i] * all[t][j] % p);
      }
      for (Index s = 0; s < degree; ++s) {
        wanted[s].push_back(power[s]);
      }
    }
  }
  const Vectors found = express(p, products, wanted).value_or(Vectors(degree, Coefficients(count)));
  for (const Coefficients& form : all) {
    forms.insert(forms.end(), form.begin(), form.end());
  }
  for (Index s = 0; s < degree; ++s) {
    sums.insert(sums.end(), found[s].begin(), found[s].end());
    Coefficients check(wanted[s].size());
    for (Index t = 0; t < count; ++t) {
      std::transform(check.begin(), check.end(), products[t].begin(), check.begin(),
                     [factor = found[s][t]](ulong x, ulong y) { return x + factor * y; });
    }
    if (!std::equal(check.begin(), check.end(), wanted[s].begin(),
                    [p](ulong x, ulong y) { return x % p == y; })) {
      throw std::runtime_error("the formula for products in this field fails its check");
    }
  }
}

}  // namespace rpm
