// GF(p) for p above 2^64: an entry is a residue in as many limbs as p has.
#include <gmp.h>

#include <flint/fmpz.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <utility>

#include "fields/big_prime/montgomery.hpp"
#include "fields/big_prime/residue_product.hpp"
#include "fields/byte_field.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

constexpr Index kLimbBytes = sizeof(Limb);

// A window, or its transpose.
struct Grid {
  Limb* data;
  Index row_step;
  Index col_step;
  Index rows;
  Index cols;

  [[nodiscard]] Limb* at(Index i, Index j) const { return data + i * row_step + j * col_step; }
  [[nodiscard]] Grid sub(Index i, Index j, Index height, Index width) const {
    return {at(i, j), row_step, col_step, std::min(height, rows - i), std::min(width, cols - j)};
  }
  [[nodiscard]] Grid transposed() const { return {data, col_step, row_step, cols, rows}; }
};

class BigPrimeField final : public ByteField {
 public:
  explicit BigPrimeField(const std::vector<Limb>& p)
      : ByteField(static_cast<Index>(p.size()) * kLimbBytes, tuning::kBigPrimeBaseSize),
        arithmetic_(p) {
    if (limbs() <= ResidueProduct::kMaxLimbs) residues_.emplace(*this, arithmetic_);
  }

  void submul(Window c, Window a, Window b) const override {
    if (c.empty() || a.cols == 0) return;
    // By limbs, each entry of c also costs a reduction.
    const double by_limbs = arithmetic_.product_cost() * (1 + 3 / static_cast<double>(a.cols));
    if (residues_ && residues_->cost(c.rows, a.cols, c.cols) < by_limbs) {
      residues_->submul(c, a, b);
    } else if (c.rows <= c.cols) {
      submul_by_limbs(grid(c), grid(a), grid(b));
    } else {
      submul_by_limbs(grid(c).transposed(), grid(b).transposed(), grid(a).transposed());
    }
  }

  void scale(Window x, Window entry) const override {
    const Scratch memory((limbs() + arithmetic_.work_limbs()) * kLimbBytes);
    Limb* const factor = memory.as<Limb>();
    arithmetic_.times_r(factor, grid(entry).data, factor + limbs());
    with_limbs(limbs(), [&](auto n) {
      for_each_entry(x, 2 * arithmetic_.product_cost(), [&](Limb* value, Limb* work) {
        arithmetic_.dot<decltype(n)::value>(value, factor, value, 0, 1, work);
      });
    });
  }

  void negate(Window x) const override {
    for_each_entry(x, static_cast<double>(limbs()), [&](Limb* value, Limb* /*work*/) {
      if (mpn_zero_p(value, limbs()) == 0) mpn_sub_n(value, arithmetic_.prime(), value, limbs());
    });
  }

  void invert(Window to, Window entry) const override {
    const Index n = limbs();
    require_memory(256 * static_cast<double>(n));
    const Scratch memory(4 * (n + 1) * kLimbBytes);
    Limb* const value = memory.as<Limb>();
    Limb* const prime = value + n + 1;
    Limb* const gcd = prime + n + 1;
    Limb* const cofactor = gcd + n + 1;
    std::copy_n(grid(entry).data, n, value);
    std::copy_n(arithmetic_.prime(), n, prime);
    mp_size_t size = 0;
    if (mpn_gcdext(gcd, cofactor, &size, value, n, prime, n) != 1 || gcd[0] != 1) {
      throw std::invalid_argument("the modulus is not prime");
    }
    clear(to);
    std::copy_n(cofactor, std::abs(size), grid(to).data);
    if (size < 0) negate(to);
    checkpoint(1000 + 20 * arithmetic_.product_cost());
  }

  [[nodiscard]] double term_cost() const override {
    return std::min(arithmetic_.product_cost(), residues_ ? residues_->term_cost() : INFINITY);
  }

 private:
  [[nodiscard]] Index limbs() const { return arithmetic_.limbs(); }

  [[nodiscard]] Grid grid(Window x) const {
    return {reinterpret_cast<Limb*>(bytes(x, 0)), x.stride / kLimbBytes, limbs(), x.rows, x.cols};
  }

  template <class Body>
  void for_each_entry(Window x, double cost, const Body& body) const {
    if (x.empty()) return;
    const Grid entries = grid(x);
    parallel_ranges(x.rows * x.cols, cost + 5, [&](Index first, Index count) {
      const Scratch work(arithmetic_.work_limbs() * kLimbBytes);
      for (Index t = first; t < first + count; ++t) {
        body(entries.at(t / x.cols, t % x.cols), work.as<Limb>());
      }
    });
  }

  // Every entry of `a` is multiplied by R for each tile of `b`, so `a` is the smaller of the two.
  void submul_by_limbs(Grid c, Grid a, Grid b) const {
    const Index depth = std::min(a.cols, tuning::kBigPrimeTileDepth);
    const Index width =
        std::min(c.cols, std::max<Index>(16, tuning::kBigPrimeTileLimbs / (depth * limbs())));
    const double cost = static_cast<double>((depth + 2) * width) * arithmetic_.product_cost();
    const Index panels = (c.cols + width - 1) / width;
    for (Index l = 0; l < a.cols; l += depth) {
      parallel_ranges(panels * c.rows, cost, [&](Index first, Index count) {
        for (Index t = first; t < first + count; ++t) {
          const Index i = t % c.rows;
          const Index j = t / c.rows * width;
          with_limbs(limbs(), [&](auto n) {
            submul_row<decltype(n)::value>(c.sub(i, j, 1, width), a.sub(i, l, 1, depth),
                                           b.sub(l, j, depth, width));
          });
        }
      });
    }
  }

  template <int N>
  void submul_row(Grid c, Grid a, Grid b) const {
    const Index n = arithmetic_.limbs<N>();
    const Scratch memory(((a.cols + 1) * n + arithmetic_.work_limbs()) * kLimbBytes);
    Limb* const row = memory.as<Limb>();
    Limb* const sum = row + a.cols * n;
    Limb* const work = sum + n;
    for (Index l = 0; l < a.cols; ++l) arithmetic_.times_r<N>(row + l * n, a.at(0, l), work);
    for (Index j = 0; j < c.cols; ++j) {
      arithmetic_.dot<N>(sum, row, b.at(0, j), b.row_step, a.cols, work);
      arithmetic_.subtract<N>(c.at(0, j), sum);
      if constexpr (N == 0) checkpoint(static_cast<double>(a.cols) * arithmetic_.product_cost());
    }
  }

  Montgomery arithmetic_;
  std::optional<ResidueProduct> residues_;
};

}  // namespace

FieldPtr big_prime_field(const fmpz_t p) {
  const Session session;
  if (fmpz_sgn(p) > 0 && fmpz_abs_fits_ui(p) != 0) return prime_field(fmpz_get_ui(p));
  const auto n = static_cast<slong>(fmpz_size(p));
  require_memory(8192 * static_cast<double>(n));  // the test keeps a table of powers
  if (fmpz_sgn(p) <= 0 || fmpz_is_probabprime(p) == 0) {
    throw std::invalid_argument("the modulus is not prime");
  }
  std::vector<Limb> limbs(n);
  fmpz_get_ui_array(limbs.data(), n, p);
  return std::make_shared<BigPrimeField>(limbs);
}

}  // namespace rpm
