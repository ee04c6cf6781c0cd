// Every CPU: plain C++ on 128-bit vectors.
#define RPM_VECTOR_BYTES 16

#include "kernels/gf2/four_russians.hpp"
#include "kernels/gf3/trit_product.hpp"
#include "kernels/plain/groups.hpp"
#include "kernels/simd/routines.hpp"

const rpm::Routines* rpm::plain_routines() { return &kRoutines<>; }

const rpm::Group* rpm::plain_group() {
  static constexpr Group kGroup{nullptr, &kByTables, nullptr, &kTritsByTables};
  return &kGroup;
}
