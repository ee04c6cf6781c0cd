#include "kernels/blas/library.hpp"

#include <dlfcn.h>

#include <string>

#include "rpm/runtime.hpp"

namespace rpm {
namespace {

const char* library_path() {
  Dl_info info{};
  return dladdr(reinterpret_cast<void*>(&cblas_dgemm), &info) != 0 ? info.dli_fname : nullptr;
}

}  // namespace

// A process may hold several copies of a BLAS, as with wheels, so the search starts from ours.
void* blas_symbol(const char* name) {
  static void* const library = dlopen(library_path(), RTLD_LAZY | RTLD_NOLOAD);
  return dlsym(library != nullptr ? library : RTLD_DEFAULT, name);
}

std::string blas_release() {
  if (auto* const config = blas_function<const char*()>("openblas_get_config")) {
    return config();
  }
  if (auto* const version = blas_function<const char*()>("bli_info_get_version_str")) {
    return std::string("BLIS ") + version();
  }
  const char* const path = library_path();
  return std::string("CBLAS of ") + (path != nullptr ? path : "this program");
}

}  // namespace rpm
