// M4RI's mzd_pluq.
#include <m4ri/m4ri.h>

#include "serve.hpp"

namespace {

void peer(bench::Input& input) {
  const auto m = static_cast<rci_t>(input.rows());
  const auto n = static_cast<rci_t>(input.cols());
  mzd_t* original = mzd_init(m, n);
  for (rci_t i = 0; i < m; ++i) {
    for (rci_t j = 0; j < n; ++j) mzd_write_bit(original, i, j, static_cast<BIT>(input.word()));
  }
  mzd_t* a = mzd_init(m, n);
  mzp_t* rows = mzp_init(m);
  mzp_t* cols = mzp_init(n);
  bench::serve([&] { mzd_copy(a, original); }, [&] { return mzd_pluq(a, rows, cols, 0); });
  mzp_free(cols);
  mzp_free(rows);
  mzd_free(a);
  mzd_free(original);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
