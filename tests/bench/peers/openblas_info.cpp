// Prints the version of the peers' OpenBLAS and the kernel that it chooses on this machine.
#include <cblas.h>

#include <iostream>

int main() { std::cout << openblas_get_config() << '\n'; }
