// Chooses the instruction set.
#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <stdexcept>

#include "kernels/kernel.hpp"

namespace rpm {
namespace {

std::atomic<int> chosen_kernel{-1};

int position_of(const std::string& name, const std::string& what) {
  const std::vector<std::string> names = kernels();
  const auto found = std::find(names.begin(), names.end(), name);
  if (found == names.end()) {
    std::string valid;
    for (const std::string& each : names) {
      valid += (valid.empty() ? "'" : ", '") + each + "'";
    }
    throw std::invalid_argument(what + " must be one of " + valid + " on this CPU, not '" + name +
                                "'");
  }
  return static_cast<int>(found - names.begin());
}

}  // namespace

const std::vector<const Kernel*>& usable_kernels() {
  static const std::vector<const Kernel*> usable = [] {
    std::vector<const Kernel*> all = {avx512_kernel(), avx2_kernel(), blas_kernel()};
    all.erase(std::remove(all.begin(), all.end(), nullptr), all.end());
    return all;
  }();
  return usable;
}

std::size_t kernel_in_use() {
  int position = chosen_kernel;
  if (position < 0) {
    const char* forced = std::getenv("SAGE_RPM_KERNEL");
    const int initial =
        forced == nullptr || *forced == '\0' ? 0 : position_of(forced, "SAGE_RPM_KERNEL");
    return chosen_kernel.compare_exchange_strong(position, initial) ? initial : position;
  }
  return position;
}

std::vector<std::string> kernels() {
  std::vector<std::string> names;
  for (const Kernel* each : usable_kernels()) {
    names.emplace_back(each->name);
  }
  return names;
}

std::string kernel() { return usable_kernels()[kernel_in_use()]->name; }

void set_kernel(const std::string& name) { chosen_kernel = position_of(name, "the kernel"); }

}  // namespace rpm
