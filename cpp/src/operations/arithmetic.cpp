// The public arithmetic on whole matrices: each checks its operands, then calls the field.
#include <stdexcept>

#include "elimination/triangular.hpp"
#include "fields/field.hpp"
#include "rpm/operations.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

void require(bool condition, const char* message) {
  if (!condition) {
    throw std::invalid_argument(message);
  }
}

// The field of a matrix to write and of one to read.
const Field& common_field(const Matrix& written, const Matrix& read) {
  require(&field_of(written) == &field_of(read), "the matrices must share one field object");
  require(&written != &read, "the matrix that is written cannot also be an operand");
  return field_of(written);
}

}  // namespace

void solve_triangular(Matrix& b, const Matrix& t, Side side, Part part) {
  const Field& field = common_field(b, t);
  const Index size = side == Side::kLeft ? b.rows() : b.cols();
  require(part != Part::kAll, "the triangle must be the lower or the upper part");
  require(size <= t.rows() && size <= t.cols(), "the triangle is smaller than the system");
  const Session session;
  const ScratchWindow inverses(field, 1, size);
  for (Index k = 0; k < size && part == Part::kUpper; ++k) {
    const Window pivot = whole(t).entry(k, k);
    require(field.first_nonzero(pivot) == 0, "the triangle has a zero on its diagonal");
    field.invert(inverses.column(k), pivot);
    checkpoint(1e3);
  }
  solve_triangular(field, whole(b), {whole(t), part, inverses}, side);
}

void submul(Matrix& c, const Matrix& a, const Matrix& b) {
  common_field(c, a);
  const Field& field = common_field(c, b);
  require(c.rows() == a.rows() && a.cols() == b.rows() && b.cols() == c.cols(),
          "the shapes do not fit a product");
  const Session session;
  field.submul(whole(c), whole(a), whole(b));
}

void negate(Matrix& a) {
  const Session session;
  field_of(a).negate(whole(a));
}

Matrix transpose(const Matrix& a) {
  const Field& field = field_of(a);
  const Session session;
  Matrix result(a.field(), a.cols(), a.rows());
  field.transpose(whole(result), whole(a));
  return result;
}

bool is_zero(const Matrix& a) {
  const Field& field = field_of(a);
  const Session session;
  for (Index i = 0; i < a.rows() && a.cols() > 0; ++i) {
    if (field.first_nonzero(whole(a).row(i)) < a.cols()) {
      return false;
    }
    checkpoint(static_cast<double>(a.cols()));
  }
  return true;
}

}  // namespace rpm
