// Prints the release of the FLINT that the peers use, and the build and the kernel of their
// OpenBLAS.
#include <flint/flint.h>

#include <iostream>

extern "C" char* openblas_get_config();

int main() { std::cout << "FLINT " << flint_version << "; " << openblas_get_config() << '\n'; }
