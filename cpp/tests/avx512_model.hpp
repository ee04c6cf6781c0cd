// The AVX-512 kernel with its instructions modelled in plain C++, so that any CPU can test it.
#pragma once

#include "kernels/kernel.hpp"

const rpm::Kernel* avx512_model();
