// NTL's gauss over zz_p.
#include <NTL/mat_lzz_p.h>

#include "serve.hpp"

namespace {

void peer(bench::Input& input) {
  if (input.word_prime() >= NTL_SP_BOUND) return bench::decline();
  NTL::zz_p::init(static_cast<long>(input.word_prime()));
  NTL::mat_zz_p original;
  original.SetDims(input.rows(), input.cols());
  for (long i = 0; i < input.rows(); ++i) {
    for (long j = 0; j < input.cols(); ++j) original[i][j] = input.word();
  }
  NTL::mat_zz_p a;
  bench::serve([&] { a = original; }, [&] { return NTL::gauss(a); });
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
