// The plans of the BLAS, which every CPU has.
#pragma once

#include "kernels/kernel.hpp"

namespace rpm {

const Group* blas_group();

}  // namespace rpm
