// What NEON offers. Each is null on a CPU that lacks its instructions.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

const Routines* neon_routines();
const Group* neon_group();
const Group* neon_dot_group();

}  // namespace rpm
