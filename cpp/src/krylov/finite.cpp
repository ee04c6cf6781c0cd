// Characteristic and minimal polynomials over a finite field. doc/polynomials.rst has the proofs.
#include <algorithm>
#include <random>
#include <stdexcept>
#include <utility>

#include "krylov/polynomials.hpp"
#include "krylov/subspace.hpp"
#include "rpm/krylov.hpp"
#include "runtime/session.hpp"
#include "tuning/krylov.hpp"

namespace rpm {
namespace {

// The choice of vectors affects the time alone, so a fixed sequence serves.
using Random = std::mt19937_64;

// Non-zero vectors of zeros and ones.
Block random_vectors(const ShiftedForm& a, Index count, Random& random) {
  const Field& field = a.field();
  Block vectors = Block::zero(field, count, a.size());
  for (Index i = 0; i < count; ++i) {
    for (Index j = 0; j < a.size(); j += 64) {
      std::uint64_t bits = random() >> std::max<Index>(j + 64 - a.size(), 0);
      if (field.entry_bits() == 1) {
        vectors.at<std::uint64_t>(i)[j / 64] = std::exchange(bits, 0);
      }
      for (; bits != 0; bits &= bits - 1) {
        field.set_one(vectors.entry(i, j + __builtin_ctzll(bits)));
      }
    }
    field.set_one(vectors.entry(i, static_cast<Index>(random() % a.size())));
    checkpoint(static_cast<double>(a.size()));
  }
  return vectors;
}

// How many vectors were spun, and what they spanned.
struct Spin {
  Index width = 0;
  Index dimension = 0;
};

// How many vectors to spin in a form of several chains: always fewer than it has. `last` is what
// was spun in the form of which it is a quotient.
Index width_for(const ShiftedForm& a, Spin last) {
  const Index tuned = tuning::spin_width(a.size(), a.field().entry_bits());
  if (last.dimension * tuning::kShortChainParts <= last.width * a.size() && last.width > 0) {
    return std::min(std::max(tuned, 2 * last.width), a.chains() / 2);
  }
  if (a.chains() < tuning::fewest_wide_chains(a.size(), a.field().entry_bits())) {
    return 1;
  }
  const Index length = (a.size() + tuned - 1) / tuned;
  return (a.size() + length - 1) / length;  // chains of equal length waste no product
}

// Multiplies `product` by the characteristic polynomial.
void multiply_by_charpoly(Block& product, ShiftedForm a, Random& random) {
  for (Spin last; a.size() > 0;) {
    if (const std::vector<Block> factors = a.diagonal().polynomials; !factors.empty()) {
      for (const Block& factor : factors) {
        product = polynomials::product(a.field(), product, factor);
      }
      return;
    }
    const Index width = width_for(a, last);
    auto [inside, outside] = [&] {
      const Subspace span(a, random_vectors(a, width, random));
      return std::pair(span.restriction(), span.quotient());
    }();
    last = {width, inside.size()};
    a = std::move(outside);
    multiply_by_charpoly(product, std::move(inside), random);
  }
}

struct Annihilator {
  Block polynomial;  // the minimal one
  Block generators;  // vectors that no smaller invariant subspace holds
};

Annihilator annihilator(const ShiftedForm& a, Random& random, Spin last = {});

// The monic polynomial of least degree that annihilates those vectors.
Block order_of(const ShiftedForm& a, Window vectors, Random& random) {
  const Field& field = a.field();
  if (a.chains() > 1) {
    const ShiftedForm span = Subspace(a, vectors).restriction();
    return annihilator(span, random).polynomial;
  }
  // The space is that of polynomials modulo f, with the leading coefficient first.
  const Block f = std::move(a.diagonal().polynomials[0]);
  Block common(field, f);
  const Block rows(field, vectors);
  reverse_columns(field, rows);
  for (Index i = 0; i < rows.rows && common.cols > 1; ++i) {
    common = polynomials::gcd(field, common, rows.row(i));
  }
  return polynomials::quotient(field, f, common);
}

// If h is the minimal polynomial modulo a subspace, it divides that of A, and the cofactor is the
// order of the image of h(A), which lies in the subspace.
Annihilator annihilator(const ShiftedForm& a, Random& random, Spin last) {
  const Field& field = a.field();
  if (const ShiftedForm::Diagonal blocks = a.diagonal(); blocks.is_all) {
    Block lcm = polynomials::one(field);
    for (const Block& f : blocks.polynomials) {
      const Block missing = polynomials::quotient(field, f, polynomials::gcd(field, f, lcm));
      lcm = polynomials::product(field, lcm, missing);
    }
    return {std::move(lcm), a.heads()};
  }
  Block vectors = random_vectors(a, width_for(a, last), random);
  const Subspace span(a, vectors);
  const ShiftedForm inside = span.restriction();
  if (inside.size() == a.size()) {
    return {annihilator(inside, random).polynomial, std::move(vectors)};
  }
  const Annihilator outside = annihilator(span.quotient(), random, {vectors.rows, inside.size()});
  Block generators(field, vectors.rows + outside.generators.rows, a.size());
  field.copy(generators.row_range(0, vectors.rows), vectors);
  span.lift(generators.from(vectors.rows, 0), outside.generators);
  const Block image = span.coordinates(a.evaluate(outside.polynomial, generators));
  return {polynomials::product(field, outside.polynomial, order_of(inside, image, random)),
          std::move(generators)};
}

template <class Method>
Matrix polynomial_of(const Matrix& a, const Method& method) {
  const Field& field = field_of(a);
  if (a.rows() != a.cols()) {
    throw std::invalid_argument("the matrix must be square");
  }
  const Session session;
  Random random;
  const Block polynomial = method(ShiftedForm::of_dense(field, whole(a)), random);
  Matrix result(a.field(), 1, polynomial.cols);
  field.copy(whole(result), polynomial);
  return result;
}

}  // namespace

Matrix charpoly(const Matrix& a) {
  return polynomial_of(a, [](ShiftedForm form, Random& random) {
    Block product = polynomials::one(form.field());
    multiply_by_charpoly(product, std::move(form), random);
    return product;
  });
}

Matrix minpoly(const Matrix& a) {
  return polynomial_of(a, [](const ShiftedForm& form, Random& random) {
    return annihilator(form, random).polynomial;
  });
}

}  // namespace rpm
