// Triangular systems over the rationals. Lifting would first clear the denominators of each row,
// and those of a triangular factor have nothing in common. So this halves the triangle instead.
#include <stdexcept>

#include "rational/numbers/integer_matrix.hpp"

namespace rpm {
namespace {

class View {
 public:
  View(const fmpq_mat_t a, Index top, Index left, Index rows, Index cols) {
    fmpq_mat_window_init(&window_, a, top, left, top + rows, left + cols);
  }
  ~View() { fmpq_mat_window_clear(&window_); }
  View(const View&) = delete;
  View& operator=(const View&) = delete;

  fmpq_mat_struct* get() { return &window_; }

 private:
  fmpq_mat_struct window_{};
};

// On the `size` equations from `top` on.
void by_halves(fmpq_mat_t b, const fmpq_mat_t t, bool is_lower, Index top, Index size,
               Meter& meter) {
  const Index count = fmpq_mat_ncols(b);
  if (size == 1) {
    const fmpq* const pivot = fmpq_mat_entry(t, top, top);
    for (Index j = 0; j < count; ++j) {
      rescale(fmpq_div, fmpq_mat_entry(b, top, j), pivot, meter);
    }
    return;
  }
  const Index known = size / 2;
  const Index unknown = size - known;
  const Index first = is_lower ? top : top + unknown;
  const Index second = is_lower ? top + known : top;
  by_halves(b, t, is_lower, first, known, meter);
  submul(View(b, second, 0, unknown, count).get(), View(t, second, first, unknown, known).get(),
         View(b, first, 0, known, count).get());
  by_halves(b, t, is_lower, second, unknown, meter);
}

}  // namespace

void substitute(fmpq_mat_t b, const fmpq_mat_t t, bool is_lower) {
  const Index size = fmpq_mat_nrows(b);
  bool fits = b != t && fmpq_mat_nrows(t) == size && fmpq_mat_ncols(t) == size;
  for (Index k = 0; fits && k < size; ++k) {
    fits = fmpq_is_zero(fmpq_mat_entry(t, k, k)) == 0;
  }
  if (!fits) {
    throw std::invalid_argument("the triangle must fit the system, with no zero on its diagonal");
  }
  const Session session;
  Meter meter;
  if (size > 0 && fmpq_mat_ncols(b) > 0) {
    by_halves(b, t, is_lower, 0, size, meter);
  }
}

}  // namespace rpm
