#include "fields/extension/extension_field.hpp"

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "fields/scaling.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

// Rows first, first + step, first + 2 step, ... of x.
Window every(Window x, Index step, Index first) {
  return {x.data + first * x.stride, x.stride * step, x.col, x.rows / step, x.cols};
}

}  // namespace

ExtensionField::ExtensionField(FieldPtr base, Coefficients modulus, Index entry_bytes)
    : ByteField(entry_bytes, tuning::kExtensionBaseSize),
      p_(base->word_prime()),
      base_(std::move(base)),
      modulus_(std::move(modulus)),
      parts_(entry_bits() / base_->entry_bits()) {
  if (PlaneField::serves(p_, degree())) {
    planes_.emplace(p_, modulus_, entry_bytes);
  }
}

double ExtensionField::term_cost() const {
  return planes_ ? planes_->term_cost() : static_cast<double>(parts_ * parts_) * base_->term_cost();
}

double ExtensionField::row_cost(Index cols) const {
  return 10 + (p_ == 2 ? 0.1 : 0.5) * static_cast<double>(cols * entry_bytes());
}

void ExtensionField::submul(Window c, Window a, Window b) const {
  if (c.empty() || a.cols == 0 || (planes_ && planes_->submul_entries(c, a, b))) return;
  const Index height = std::max<Index>(1, tuning::kExtensionTileRows / parts_);
  const Index width = std::max<Index>(1, tuning::kExtensionTileRowBytes / entry_bytes());
  for (Index j = 0; j < c.cols; j += width) {
    const Window c_panel = c.col_range(j, std::min(width, c.cols - j));
    const Window b_panel = b.col_range(j, c_panel.cols);
    // Each row of the taller matrix costs a product by x, so the shorter of b and c is chosen.
    if (b.rows <= c.rows) {
      for (Index l = 0; l < b.rows; l += height) {
        const Index depth = std::min(height, b.rows - l);
        submul_by_multiples(c_panel, a.col_range(l, depth), b_panel.row_range(l, depth));
      }
    } else {
      for (Index i = 0; i < c.rows; i += height) {
        const Index rows = std::min(height, c.rows - i);
        submul_by_horner(c_panel.row_range(i, rows), a.row_range(i, rows), b_panel);
      }
    }
  }
}

// With a = sum of a_i x^i, the product is the sum of a_i (x^i b).
void ExtensionField::submul_by_multiples(Window c, Window a, Window b) const {
  const ScratchWindow multiples(*this, b.rows * parts_, b.cols);
  const double cost = row_cost(b.cols);
  parallel_ranges(b.rows, cost * static_cast<double>(degree()), [&](Index first, Index count) {
    const Window part = multiples.row_range(first * parts_, count * parts_);
    clear(part);
    copy(every(part, parts_, 0), b.row_range(first, count));
    for (Index i = 1; i < degree(); ++i) {
      add_times_x(every(part, parts_, i), every(part, parts_, i - 1));
      checkpoint(cost);
    }
  });
  base_->submul(c.split(parts_), a.split(parts_), multiples.split(parts_));
}

// The product is also a_0 b + x (a_1 b + x (a_2 b + ...)).
void ExtensionField::submul_by_horner(Window c, Window a, Window b) const {
  const Index k = degree();
  const ScratchWindow terms(*this, c.rows * k, c.cols);
  clear(terms);
  copy(every(terms, k, 0), c);
  for (Index l = 0; l < b.rows; l += tuning::kExtensionTileRows) {
    const Index depth = std::min(tuning::kExtensionTileRows, b.rows - l);
    const ScratchWindow coefficients(*base_, terms.rows, depth);
    parallel_ranges(a.rows, static_cast<double>(k * depth), [&](Index first, Index count) {
      base_->clear(coefficients.row_range(first * k, count * k));
      for (Index i = first; i < first + count; ++i) {
        spread_coefficients(coefficients.row_range(i * k, k), a.sub(i, l, 1, depth));
      }
    });
    base_->submul(terms.split(parts_), coefficients, b.row_range(l, depth).split(parts_));
  }
  const double cost = row_cost(c.cols);
  parallel_ranges(c.rows, cost * static_cast<double>(k), [&](Index first, Index count) {
    const Window part = terms.row_range(first * k, count * k);
    for (Index i = k - 1; i > 0; --i) {
      add_times_x(every(part, k, i - 1), every(part, k, i));
      checkpoint(cost);
    }
    copy(c.row_range(first, count), every(part, k, 0));
  });
}

void ExtensionField::scale(Window x, Window entry) const { scale_by_products(*this, x, entry); }

void ExtensionField::negate(Window x) const { base_->negate(x.split(parts_)); }

void ExtensionField::invert(Window to, Window entry) const {
  const Index k = degree();
  require_memory(1024 * static_cast<double>(k));
  Coefficients coefficients(k);
  read(coefficients.data(), entry);
  Polynomial value(p_, coefficients);
  Polynomial inverse(p_, {});
  nmod_poly_invmod(inverse.get(), value.get(), Polynomial(p_, modulus_).get());
  write(to, coefficients_of(inverse.get(), k).data());
  checkpoint(500 + 10 * static_cast<double>(k * k));
}

FieldPtr extension_field(std::uint64_t p, const std::vector<std::uint64_t>& modulus) {
  const Session session;
  FieldPtr base = prime_field(p);
  if (modulus.size() < 3 || modulus.back() != 1) {
    throw std::invalid_argument("the modulus must be monic, of degree 2 or more");
  }
  if (*std::max_element(modulus.begin(), modulus.end()) >= p) {
    throw std::invalid_argument("the coefficients of the modulus must be less than p");
  }
  if (!is_irreducible(p, modulus)) {
    throw std::invalid_argument("the modulus is not irreducible");
  }
  return p == 2 ? even_extension_field(std::move(base), modulus)
                : odd_extension_field(base, modulus);
}

}  // namespace rpm
