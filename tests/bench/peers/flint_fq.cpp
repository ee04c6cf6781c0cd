// FLINT's LU over a finite field, in the representation that the macro REPRESENTATION names.
#include <flint/fmpz_mod_poly.h>
#include <flint/fmpz_poly.h>
#include <flint/fq_default.h>
#include <flint/fq_default_mat.h>

#include <vector>

#include "serve.hpp"

namespace {

void init_field(fq_default_ctx_t field, const bench::Input& input) {
  fmpz_t p;
  fmpz_init(p);
  fmpz_set_str(p, input.characteristic().c_str(), 10);
  fmpz_mod_ctx_t prime_field;
  fmpz_mod_ctx_init(prime_field, p);
  fmpz_mod_poly_t modulus;
  fmpz_mod_poly_init(modulus, prime_field);
  slong degree = 0;
  for (const auto coefficient : input.modulus()) {
    fmpz_mod_poly_set_coeff_ui(modulus, degree++, coefficient, prime_field);
  }
  fq_default_ctx_init_modulus_type(field, modulus, prime_field, "x", REPRESENTATION);
  fmpz_mod_poly_clear(modulus, prime_field);
  fmpz_mod_ctx_clear(prime_field);
  fmpz_clear(p);
}

void read_entries(fq_default_mat_t a, const fq_default_ctx_t field, bench::Input& input) {
  fmpz_t coefficient;
  fmpz_init(coefficient);
  fmpz_poly_t polynomial;
  fmpz_poly_init(polynomial);
  fq_default_t entry;
  fq_default_init(entry, field);
  for (slong i = 0; i < input.rows(); ++i) {
    for (slong j = 0; j < input.cols(); ++j) {
      for (slong k = 0; k < fq_default_ctx_degree(field); ++k) {
        fmpz_set_str(coefficient, input.token().c_str(), 10);
        fmpz_poly_set_coeff_fmpz(polynomial, k, coefficient);
      }
      fq_default_set_fmpz_poly(entry, polynomial, field);
      fq_default_mat_entry_set(a, i, j, entry, field);
    }
  }
  fq_default_clear(entry, field);
  fmpz_poly_clear(polynomial);
  fmpz_clear(coefficient);
}

void peer(bench::Input& input) {
  fq_default_ctx_t field;
  init_field(field, input);
  fq_default_mat_t original;
  fq_default_mat_init(original, input.rows(), input.cols(), field);
  read_entries(original, field, input);
  fq_default_mat_t a;
  fq_default_mat_init_set(a, original, field);
  std::vector<slong> rows(input.rows());
  bench::serve([&] { fq_default_mat_set(a, original, field); },
               [&] { return fq_default_mat_lu(rows.data(), a, 0, field); });
  fq_default_mat_clear(a, field);
  fq_default_mat_clear(original, field);
  fq_default_ctx_clear(field);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
