// Which groups of instructions make up each kernel, and which kernel is in use.
#include <algorithm>
#include <array>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <stdexcept>

#include "kernels/avx2/groups.hpp"
#include "kernels/avx512/groups.hpp"
#include "kernels/blas/groups.hpp"
#include "kernels/kernel.hpp"
#include "kernels/neon/groups.hpp"
#include "kernels/plain/groups.hpp"

namespace rpm {
namespace {

// The table of kernels, best first. The plain group and the BLAS compete in each of them too.
auto all_kernels() {
  std::array all{
      Kernel{"avx512",
             avx512_routines(),
             {avx512_group(), avx512_vnni_group(), avx512_ifma_group(), avx512_gfni_group()}},
      Kernel{"avx512bw", avx512_routines(), {avx512_group()}},
      Kernel{"avx2vnni", avx2_routines(), {avx2_group(), avx_vnni_group(), avx_gfni_group()}},
      Kernel{"avx2", avx2_routines(), {avx2_group()}},
      Kernel{"neon", neon_routines(), {neon_group(), neon_dot_group()}},
      Kernel{"blas", plain_routines(), {}}};
  static_assert(std::tuple_size_v<decltype(all)> <= kMostKernels);
  return all;
}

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

WordProducts Kernel::word_products(const Modulus& modulus) const {
  WordProducts products = routines->lines(modulus);
  for (const Group* group : groups) {
    if (group->offer != nullptr) {
      group->offer(products);
    }
  }
  return products;
}

const std::vector<Kernel>& usable_kernels() {
  static const std::vector<Kernel> usable = [] {
    std::vector<Kernel> kept;
    for (Kernel& kernel : all_kernels()) {
      std::vector<const Group*>& groups = kernel.groups;
      groups.insert(groups.end(), {plain_group(), blas_group()});
      groups.erase(std::remove(groups.begin(), groups.end(), nullptr), groups.end());
      if (kernel.routines == nullptr) {
        continue;
      }
      // Where the CPU has none of the optional groups, two kernels are the same. The plainer name
      // stays.
      if (kept.empty() || kept.back().groups != groups) {
        kept.push_back(kernel);
      } else if (std::strlen(kernel.name) < std::strlen(kept.back().name)) {
        kept.back() = kernel;
      }
    }
    return kept;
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
  for (const Kernel& each : usable_kernels()) {
    names.emplace_back(each.name);
  }
  return names;
}

std::string kernel() { return current_kernel().name; }

void set_kernel(const std::string& name) { chosen_kernel = position_of(name, "the kernel"); }

}  // namespace rpm
