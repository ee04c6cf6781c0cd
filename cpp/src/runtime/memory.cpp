// Allocation, and the refusal of work that cannot fit.
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>

#include "runtime/scratch.hpp"
#include "runtime/system_limits.hpp"

namespace rpm {
namespace {

constexpr std::size_t kLine = 64;
constexpr std::size_t kHugePage = std::size_t{1} << 21;

std::size_t whole_huge_pages(std::size_t bytes) {
  return (bytes + kHugePage - 1) / kHugePage * kHugePage;
}

unsigned char* map(double bytes) {
  constexpr double kWorthAsking = 64e6;  // reading the limits takes 0.1 ms
  if (bytes > kWorthAsking && bytes > memory_room()) {
    throw OutOfMemory(bytes);
  }
  void* data = mmap(nullptr, static_cast<std::size_t>(bytes), PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (data == MAP_FAILED) {  // NOLINT(performance-no-int-to-ptr)
    throw OutOfMemory(bytes);
  }
  return static_cast<unsigned char*>(data);
}

bool is_capped(int resource) {
  rlimit limit{};
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

}  // namespace

bool memory_is_capped() { return is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA); }

OutOfMemory::OutOfMemory(double bytes) {
  constexpr std::array<const char*, 7> kUnits = {"bytes", "kB", "MB", "GB", "TB", "PB", "EB"};
  std::size_t unit = 0;
  for (; bytes >= 999.5 && unit + 1 < kUnits.size(); ++unit) {
    bytes /= 1000;
  }
  std::snprintf(message_.data(), message_.size(), "not enough memory: %.3g %s needed", bytes,
                kUnits[unit]);
}

void require_memory(double bytes) {
  constexpr double kHeapSlack = 65536;  // less than this comes from memory the heap already has
  if (bytes >= kHeapSlack) {
    munmap(map(bytes), static_cast<std::size_t>(bytes));
  }
}

void Release::operator()(unsigned char* data) const {
  if (mapped_bytes == 0) {
    std::free(data);
  } else {
    munmap(data, mapped_bytes);
  }
}

void* allocate_array(std::size_t count, std::size_t size) {
  return allocate(static_cast<double>(count) * static_cast<double>(size), false).release();
}

void release_array(void* data, std::size_t bytes) {
  const Release release{bytes < kHugePage ? 0 : whole_huge_pages(bytes)};
  release(static_cast<unsigned char*>(data));
}

bool fits_in_memory(double bytes) {
  try {
    require_memory(bytes);
  } catch (const OutOfMemory&) {
    return false;
  }
  return true;
}

Buffer allocate(double bytes, bool zeroed) {
  if (bytes < kHugePage) {
    const std::size_t size = (static_cast<std::size_t>(bytes) / kLine + 1) * kLine;
    void* data = nullptr;
    if (posix_memalign(&data, kLine, size) != 0) {
      throw OutOfMemory(bytes);
    }
    return {static_cast<unsigned char*>(zeroed ? std::memset(data, 0, size) : data), Release{0}};
  }
  // Whole, aligned huge pages: faulting small ones in costs as much as a small elimination.
  unsigned char* start = map(bytes + 2 * kHugePage);
  unsigned char* end = start + static_cast<std::size_t>(bytes + 2 * kHugePage);
  unsigned char* data = start + (kHugePage - reinterpret_cast<std::uintptr_t>(start) % kHugePage);
  const std::size_t size = whole_huge_pages(static_cast<std::size_t>(bytes));
  munmap(start, data - start);
  if (data + size < end) {
    munmap(data + size, end - (data + size));
  }
#ifdef MADV_HUGEPAGE
  madvise(data, size, MADV_HUGEPAGE);
#endif
  return {data, Release{size}};
}

}  // namespace rpm
