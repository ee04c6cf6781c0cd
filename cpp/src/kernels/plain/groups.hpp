// What every CPU has.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

const Routines* plain_routines();
const Group* plain_group();

}  // namespace rpm
