// FFLAS-FFPACK's symmetric elimination if the macro SYMMETRIC is true, and else the sum of its two
// quasiseparable orders, over the Givaro field type that the macro FIELD names.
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
  if (p > static_cast<std::uint64_t>(Field::maxCardinality())) {
    return bench::decline();
  }
  const Field field(static_cast<Field::Residu_t>(p));
  const std::size_t n = input.rows();
  std::vector<Field::Element> original(n * n);
  for (auto& entry : original) field.init(entry, input.word());
  auto* a = FFLAS::fflas_new(field, 2 * n, n);
  auto* b = a + n * n;
  std::vector<std::size_t> rows(n * n / 2 + n);
  std::vector<std::size_t> cols(rows.size());
  // It wants each triangle flipped to the top left, which is done off the clock.
  [[maybe_unused]] const auto flip = [&] {
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j < n; ++j) {
        a[i * n + j] = i + j + 1 < n ? original[(n - 1 - i) * n + j] : field.zero;
        b[i * n + j] = i + j + 1 < n ? original[i * n + n - 1 - j] : field.zero;
      }
    }
  };
  [[maybe_unused]] const auto order = [&](Field::Element* x) {
    const std::size_t r =
        FFPACK::LTBruhatGen(field, FFLAS::FflasNonUnit, n, x, n, rows.data(), cols.data());
    return FFPACK::LTQSorder(n, r, rows.data(), cols.data());
  };
  if constexpr (SYMMETRIC) {
    bench::serve([&] { std::copy(original.begin(), original.end(), a); },
                 [&] {
                   return FFPACK::fsytrf_RPM(field, FFLAS::FflasUpper, n, a, n, rows.data(),
                                             __FFLASFFPACK_FSYTRF_THRESHOLD);
                 });
  } else {
    bench::serve(flip, [&] { return order(a) + order(b); });
  }
  FFLAS::fflas_delete(a);
}

}  // namespace

int main(int argc, char** argv) { return bench::run(argc, argv, peer); }
