// FLINT's nmod_mat_lu.
#include <flint/nmod_mat.h>

#include <vector>

#include "serve.hpp"

namespace {

void peer(bench::Input& input) {
  nmod_mat_t original;
  nmod_mat_init(original, input.rows(), input.cols(), input.word_prime());
  for (slong i = 0; i < input.rows(); ++i) {
    for (slong j = 0; j < input.cols(); ++j) nmod_mat_entry(original, i, j) = input.word();
  }
  nmod_mat_t a;
  nmod_mat_init_set(a, original);
  std::vector<slong> rows(input.rows());
  bench::serve(
      [&] {
        nmod_mat_clear(a);  // An elimination leaves the row pointers out of order.
        nmod_mat_init_set(a, original);
      },
      [&] { return nmod_mat_lu(rows.data(), a, 0); });
  nmod_mat_clear(a);
  nmod_mat_clear(original);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
