// AVX2 with FMA: Intel from Haswell on, AMD from Zen on.
#include "kernels/target.hpp"

#ifdef __x86_64__

#define RPM_VECTOR_BYTES 32
RPM_BEGIN_TARGET(RPM_AVX2)

#include "kernels/generic/four_russians.hpp"
#include "kernels/generic/routines.hpp"
#include "kernels/generic/shuffled_strips.hpp"
#include "kernels/generic/trit_product.hpp"
#include "kernels/generic/x86_plans.hpp"

namespace rpm {
namespace {

void offer_all(WordProducts& products) {
  offer_basic(products);
  offer_trits(products);
}

}  // namespace
}  // namespace rpm

RPM_END_TARGET

const rpm::Routines* rpm::avx2_routines() {
  const bool usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  return usable ? &kRoutines : nullptr;
}

const rpm::Group* rpm::avx2_group() {
  static constexpr Group kGroup{offer_all, &kByTables, &kStripsByShuffles};
  return avx2_routines() != nullptr ? &kGroup : nullptr;
}

#else

const rpm::Routines* rpm::avx2_routines() { return nullptr; }
const rpm::Group* rpm::avx2_group() { return nullptr; }

#endif
