// What AVX2 offers. Each is null on a CPU that lacks its instructions.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

const Routines* avx2_routines();
const Group* avx2_group();
const Group* avx_vnni_group();
const Group* avx_gfni_group();

}  // namespace rpm
