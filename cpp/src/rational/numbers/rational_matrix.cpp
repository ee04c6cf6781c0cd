#include <stdexcept>
#include <utility>

#include "rpm/rational.hpp"
#include "runtime/scratch.hpp"

namespace rpm {
namespace {

// `limb` holds the value if FLINT keeps it in a word.
void view_integer(mpz_ptr view, mp_limb_t* limb, const fmpz* x) {
  if (COEFF_IS_MPZ(*x)) {
    *view = *reinterpret_cast<mpz_srcptr>(COEFF_TO_PTR(*x));
  } else {
    *limb = static_cast<mp_limb_t>(*x < 0 ? -*x : *x);
    mpz_roinit_n(view, limb, *x < 0 ? -1 : 1);
  }
}

}  // namespace

void NumberAllowance::refill(Index limbs) {
  constexpr Index kBatch = Index{1} << 17;
  // Asking for memory takes longer than a tiny call does. With no cap, its few numbers will fit.
  constexpr Index kUnasked = 1 << 12;
  if (std::exchange(is_new_, false) && limbs < kUnasked && !memory_is_capped()) {
    left_ = kUnasked;
    return;
  }
  // A product or a gcd needs up to about 16 times its size while it runs, the heap loses some to
  // fragments, and FLINT takes its own records a megabyte at a time.
  require_memory(sizeof(mp_limb_t) * (4.0 * kBatch + 16 * static_cast<double>(limbs)));
  left_ = kBatch;
}

RationalMatrix::RationalMatrix(Index rows, Index cols) {
  if (rows < 0 || cols < 0) {
    throw std::invalid_argument("the sizes of a matrix must not be negative");
  }
  require_memory(sizeof(fmpq) * static_cast<double>(rows) * (static_cast<double>(cols) + 1));
  fmpq_mat_init(value_, rows, cols);
}

RationalMatrix::~RationalMatrix() { fmpq_mat_clear(value_); }

void NumberBridge::set(fmpq* to, mpz_srcptr numerator, mpz_srcptr denominator) {
  allowance_.take(static_cast<Index>(mpz_size(numerator)));
  fmpz_set_mpz(fmpq_numref(to), numerator);
  if (denominator == nullptr) {
    fmpz_one(fmpq_denref(to));
  } else {
    allowance_.take(static_cast<Index>(mpz_size(denominator)));
    fmpz_set_mpz(fmpq_denref(to), denominator);
  }
}

mpq_srcptr NumberBridge::view(const fmpq* x) {
  view_integer(mpq_numref(view_), view_limbs_.data(), fmpq_numref(x));
  view_integer(mpq_denref(view_), view_limbs_.data() + 1, fmpq_denref(x));
  // The caller is about to copy it, into two numbers and an object.
  allowance_.take(static_cast<Index>(mpz_size(mpq_numref(view_))));
  allowance_.take(static_cast<Index>(mpz_size(mpq_denref(view_))));
  return view_;
}

}  // namespace rpm
