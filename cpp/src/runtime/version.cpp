#include <flint/flint.h>

#include "rpm/runtime.hpp"

namespace rpm {

std::string version() { return RPM_VERSION; }

std::string flint_release() { return FLINT_VERSION; }

}  // namespace rpm
