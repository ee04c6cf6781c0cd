// FLINT's fraction-free LU over the integers.
#include <flint/fmpz.h>
#include <flint/fmpz_mat.h>

#include "serve.hpp"

namespace {

void peer(bench::Input& input) {
  fmpz_mat_t original;
  fmpz_mat_init(original, input.rows(), input.cols());
  for (slong i = 0; i < input.rows(); ++i) {
    for (slong j = 0; j < input.cols(); ++j) {
      fmpz_set_str(fmpz_mat_entry(original, i, j), input.token().c_str(), 10);
    }
  }
  fmpz_mat_t a;
  fmpz_mat_init_set(a, original);
  fmpz_t denominator;
  fmpz_init(denominator);
  bench::serve([&] { fmpz_mat_set(a, original); },
               [&] { return fmpz_mat_fflu(a, denominator, nullptr, a, 0); });
  fmpz_clear(denominator);
  fmpz_mat_clear(a);
  fmpz_mat_clear(original);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
