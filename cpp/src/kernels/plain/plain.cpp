// Every CPU: plain C++ on 128-bit vectors.
#define RPM_VECTOR_BYTES 16

#include "kernels/generic/four_russians.hpp"
#include "kernels/generic/routines.hpp"
#include "kernels/generic/trit_product.hpp"

const rpm::Routines* rpm::plain_routines() { return &kRoutines; }

const rpm::Group* rpm::plain_group() {
  static constexpr Group kGroup{offer_trits, &kByTables};
  return &kGroup;
}
