// What AVX-512 offers. Each is null on a CPU that lacks its instructions.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

const Routines* avx512_routines();
const Group* avx512_group();
const Group* avx512_vnni_group();
const Group* avx512_ifma_group();
const Group* avx512_gfni_group();

}  // namespace rpm
