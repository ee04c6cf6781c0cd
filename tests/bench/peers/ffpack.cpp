// FFLAS-FFPACK's PLUQ over the Givaro field type that the macro FIELD names.
#include <fflas-ffpack/fflas-ffpack-config.h>
#include <fflas-ffpack/ffpack/ffpack.h>
#include <givaro/modular-balanced.h>
#include <givaro/modular.h>

#include <vector>

#include "serve.hpp"

namespace {

using Field = Givaro::FIELD;

void peer(bench::Input& input) {
  const std::uint64_t p = input.word_prime();
  if (p < static_cast<std::uint64_t>(Field::minCardinality()) ||
      p > static_cast<std::uint64_t>(Field::maxCardinality())) {
    return bench::decline();
  }
  const Field field(static_cast<Field::Residu_t>(p));
  const std::size_t m = input.rows();
  const std::size_t n = input.cols();
  std::vector<Field::Element> original(m * n);
  for (auto& entry : original) field.init(entry, input.word());
  auto* a = FFLAS::fflas_new(field, m, n);
  std::vector<std::size_t> rows(m);
  std::vector<std::size_t> cols(n);
  bench::serve([&] { std::copy(original.begin(), original.end(), a); },
               [&] {
                 return FFPACK::PLUQ(field, FFLAS::FflasNonUnit, m, n, a, n, rows.data(),
                                     cols.data());
               });
  FFLAS::fflas_delete(a);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
