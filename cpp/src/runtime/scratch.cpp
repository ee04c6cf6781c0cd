#include "runtime/scratch.hpp"

#include <algorithm>
#include <vector>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(data, size)
#define ASAN_UNPOISON_MEMORY_REGION(data, size)
#endif

namespace rpm {
namespace {

// The first chunk stays with its thread between calls, so that small calls touch no new page.
constexpr Index kFirstChunk = Index{1} << 20;
constexpr Index kLaterChunk = Index{8} << 20;

struct Chunk {
  Buffer data;
  Index size = 0;
};

struct Stack {
  std::vector<Chunk> chunks;
  std::size_t top = 0;  // the chunk being filled
  Index used = 0;       // bytes taken from it
};

thread_local Stack this_stack;

}  // namespace

Index row_stride(Index entry_bits, Index cols) {
  const Index bytes = (cols * entry_bits + 63) / 64 * 8;
  if (bytes < 256) {
    return bytes;
  }
  // Rows start on cache lines, and a column does not fall into a few cache sets.
  const Index lines = (bytes + 63) / 64;
  return 64 * (lines % 8 == 0 ? lines + 1 : lines);
}

Scratch::Scratch(Index bytes) : size_(bytes) {
  Stack& stack = this_stack;
  outer_chunk_ = stack.top;
  outer_used_ = stack.used;
  const Index size = (bytes / 64 + 1) * 64;
  if (stack.chunks.empty()) {
    stack.chunks.push_back({allocate(kFirstChunk, false), kFirstChunk});
  }
  if (stack.used + size > stack.chunks[stack.top].size) {
    const std::size_t next = stack.top + 1;
    if (next == stack.chunks.size() || stack.chunks[next].size < size) {
      stack.chunks.resize(next);
      const Index chunk = std::max(size, kLaterChunk);
      stack.chunks.push_back({allocate(static_cast<double>(chunk), false), chunk});
    }
    stack.top = next;
    stack.used = 0;
  }
  data_ = stack.chunks[stack.top].data.get() + stack.used;
  stack.used += size;
  ASAN_POISON_MEMORY_REGION(data_ + bytes, size - bytes);
}

Scratch::~Scratch() {
  ASAN_UNPOISON_MEMORY_REGION(data_, (size_ / 64 + 1) * 64);
  Stack& stack = this_stack;
  stack.top = outer_chunk_;
  stack.used = outer_used_;
}

void Scratch::trim() {
  Stack& stack = this_stack;
  if (stack.chunks.size() > stack.top + 1) {
    stack.chunks.resize(stack.top + 1);
  }
}

}  // namespace rpm
