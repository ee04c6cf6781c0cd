// M4RIE's mzed_ple.
#include <m4rie/m4rie.h>

#include "serve.hpp"

namespace {

void peer(bench::Input& input) {
  const auto m = static_cast<rci_t>(input.rows());
  const auto n = static_cast<rci_t>(input.cols());
  const std::size_t degree = input.modulus().size() - 1;
  word modulus = 0;
  for (std::size_t k = 0; k <= degree; ++k) modulus |= static_cast<word>(input.modulus()[k]) << k;
  gf2e* field = gf2e_init(modulus);
  mzed_t* original = mzed_init(field, m, n);
  for (rci_t i = 0; i < m; ++i) {
    for (rci_t j = 0; j < n; ++j) {
      word entry = 0;
      for (std::size_t k = 0; k < degree; ++k) entry |= static_cast<word>(input.word()) << k;
      mzed_write_elem(original, i, j, entry);
    }
  }
  mzed_t* a = mzed_init(field, m, n);
  mzp_t* rows = mzp_init(m);
  mzp_t* cols = mzp_init(n);
  bench::serve([&] { mzed_copy(a, original); }, [&] { return mzed_ple(a, rows, cols); });
  mzp_free(cols);
  mzp_free(rows);
  mzed_free(a);
  mzed_free(original);
  gf2e_free(field);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
