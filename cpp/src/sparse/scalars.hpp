// Arithmetic on the single entries of sparse matrices. The algorithms are templates over these four
// classes. An entry is width() consecutive objects of the type Word.
#pragma once

#include <algorithm>
#include <cstring>

#include "fields/field.hpp"
#include "rational/integers.hpp"
#include "rpm/sparse.hpp"
#include "storage/modulus.hpp"
#include "tuning/sparse.hpp"

namespace rpm {

struct FiniteScalars {
  using Word = std::uint64_t;
  static constexpr bool kIsFinite = true;
  static constexpr bool kIsBit = false;
  static Array<Word>& values(SparseMatrix& a) { return a.words; }
  static const Array<Word>& values(const SparseMatrix& a) { return a.words; }
};

// An entry of GF(2) that is stored is 1, so it takes no memory and there is nothing to compute.
struct BitScalars : FiniteScalars {
  static constexpr bool kIsBit = true;
  static constexpr double kCost = tuning::kSparseBitCost;
  static constexpr Index width() { return 0; }
  static bool is_zero(const Word* /*x*/) { return false; }
  static bool is_one(const Word* /*x*/) { return true; }
  static void set_zero(Word* /*x*/) {}
  static void set_one(Word* /*x*/) {}
  static void copy(Word* /*to*/, const Word* /*x*/) {}
  static void negate(Word* /*x*/) {}
  static void invert(Word* /*to*/, const Word* /*x*/) {}
  static void scale(Word* /*x*/, const Word* /*factor*/) {}
};

struct PrimeScalars : FiniteScalars {
  static constexpr double kCost = tuning::kSparseWordCost;
  static constexpr Index width() { return 1; }
  explicit PrimeScalars(std::uint64_t p) : modulus(p) {}

  static bool is_zero(const Word* x) { return *x == 0; }
  static bool is_one(const Word* x) { return *x == 1; }
  static void set_zero(Word* x) { *x = 0; }
  static void set_one(Word* x) { *x = 1; }
  static void copy(Word* to, const Word* x) { *to = *x; }
  void negate(Word* x) const { *x = modulus.sub(0, *x); }
  void invert(Word* to, const Word* x) const {
    *to = *x == 1 || *x == modulus.p - 1 ? *x : modulus.inverse(*x);
  }
  void scale(Word* x, const Word* factor) const { *x = times(*x, *factor); }
  void submul(Word* c, const Word* a, const Word* b) const { *c = modulus.sub(*c, times(*a, *b)); }
  [[nodiscard]] Word times(Word a, Word b) const {
    return modulus.p >> 32 == 0 ? modulus.reduce(a * b) : modulus.mul(a, b);
  }

  Modulus modulus;
};

// Any other finite field, through its operations on windows of one entry.
class FieldScalars : public FiniteScalars {
 public:
  static constexpr double kCost = tuning::kSparseEntryCost;
  FieldScalars(const Field& field, Index width) : field_(field), width_(width) {}

  [[nodiscard]] Index width() const { return width_; }
  [[nodiscard]] bool is_zero(const Word* x) const {
    return std::all_of(x, x + width_, [](Word word) { return word == 0; });
  }
  [[nodiscard]] bool is_one(const Word* x) const {
    return x[0] == 1 && std::all_of(x + 1, x + width_, [](Word word) { return word == 0; });
  }
  void set_zero(Word* x) const { std::fill_n(x, width_, 0); }
  void set_one(Word* x) const {
    set_zero(x);
    x[0] = 1;
  }
  void copy(Word* to, const Word* x) const { std::copy_n(x, width_, to); }
  void negate(Word* x) const { field_.negate(entry(x)); }
  void invert(Word* to, const Word* x) const {
    is_one(x) ? copy(to, x) : field_.invert(entry(to), entry(x));
  }
  void scale(Word* x, const Word* factor) const {
    if (!is_one(factor)) {
      field_.scale(entry(x), entry(factor));
    }
  }
  void submul(Word* c, const Word* a, const Word* b) const {
    field_.submul(entry(c), entry(a), entry(b));
  }

 private:
  [[nodiscard]] Window entry(const Word* x) const {
    return {reinterpret_cast<unsigned char*>(const_cast<Word*>(x)), 8 * width_, 0, 1, 1};
  }

  const Field& field_;
  Index width_;
};

class RationalScalars {
 public:
  using Word = Fraction;
  static constexpr bool kIsFinite = false;
  static constexpr bool kIsBit = false;
  static constexpr double kCost = tuning::kSparseFractionCost;
  static constexpr Index width() { return 1; }
  static Array<Word>& values(SparseMatrix& a) { return a.fractions; }
  static const Array<Word>& values(const SparseMatrix& a) { return a.fractions; }
  explicit RationalScalars(Meter& meter) : meter_(meter) {}

  static bool is_zero(const Word* x) { return x->get()->num == 0; }
  static bool is_one(const Word* x) { return x->get()->num == 1 && is_whole(x); }
  static void set_zero(Word* x) { *x = Fraction(); }
  static void set_one(Word* x) { fmpq_one(x->get()); }
  void copy(Word* to, const Word* x) const {
    if (!x->is_small()) {
      meter_.pass(limbs_of(x->get()));
    }
    *to = *x;
  }
  static void negate(Word* x) { fmpq_neg(x->get(), x->get()); }
  void invert(Word* to, const Word* x) const {
    copy(to, x);
    fmpq_inv(to->get(), to->get());
  }
  void scale(Word* x, const Word* factor) const {
    if (!is_one(factor)) {
      announce(x, factor, factor);
      fmpq_mul(x->get(), x->get(), factor->get());
    }
  }
  void submul(Word* c, const Word* a, const Word* b) const {
    if (announce(c, a, b)) {
      fmpz_submul(&c->get()->num, &a->get()->num, &b->get()->num);
    } else {
      fmpq_submul(c->get(), a->get(), b->get());
    }
  }

 private:
  static bool is_whole(const Word* x) { return x->get()->den == 1; }

  // Tells the meter of an operation on these numbers, and returns whether they are all integers.
  bool announce(const Word* x, const Word* y, const Word* z) const {
    const bool whole = is_whole(x) && is_whole(y) && is_whole(z);
    meter_.multiply(whole ? 1 : tuning::kGcdProducts,
                    std::max({limbs_of(x->get()), limbs_of(y->get()), limbs_of(z->get())}));
    return whole;
  }

  Meter& meter_;
};

// Calls body with the scalars of a matrix.
template <class Body>
auto with_scalars(const SparseMatrix& a, Meter& meter, const Body& body) {
  if (a.field == nullptr) {
    return body(RationalScalars(meter));
  }
  if (a.field->word_prime() == 2) {
    return body(BitScalars());
  }
  if (a.field->word_prime() != 0) {
    return body(PrimeScalars(a.field->word_prime()));
  }
  return body(FieldScalars(*a.field, a.entry_words()));
}

// Entry k of a matrix.
template <class Scalars>
const typename Scalars::Word* value_of(const Scalars& s, const SparseMatrix& a, Index k) {
  return Scalars::values(a).data() + k * s.width();
}

// Appends an entry to the last row. `x` does not point into the matrix.
template <class Scalars>
void append(const Scalars& s, SparseMatrix& a, Index column, const typename Scalars::Word* x) {
  auto& values = Scalars::values(a);
  a.columns.push_back(column);
  for (Index t = 0; t < s.width(); ++t) {
    values.emplace_back();
  }
  s.copy(values.data() + (values.size() - s.width()), x);
}

// One entry that belongs to no matrix. It starts as zero.
template <class Scalars>
class Scalar {
 public:
  explicit Scalar(const Scalars& s) : words_(s.width()) {}
  operator typename Scalars::Word *() { return words_.data(); }

 private:
  std::vector<typename Scalars::Word> words_;
};

}  // namespace rpm
