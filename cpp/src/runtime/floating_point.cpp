#include "runtime/floating_point.hpp"

#ifdef __x86_64__
#include <xmmintrin.h>
#endif

namespace rpm {
namespace {

// Reading a control register is far quicker than saving the whole environment.
bool is_default() {
#ifdef __x86_64__
  // A program may set the vector unit alone, which fegetround() does not read.
  if ((_mm_getcsr() & ~_MM_EXCEPT_MASK) != _MM_MASK_MASK) {
    return false;
  }
#endif
  return std::fegetround() == FE_TONEAREST;
}

}  // namespace

bool use_default_floating_point(std::fenv_t* before) {
  if (is_default()) {
    return false;
  }
  if (before != nullptr) {
    std::fegetenv(before);
  }
  std::fesetenv(FE_DFL_ENV);  // NOLINT(performance-no-int-to-ptr)
  return true;
}

}  // namespace rpm
