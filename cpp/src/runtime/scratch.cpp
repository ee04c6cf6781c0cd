#include "runtime/scratch.hpp"
#include "tuning/runtime.hpp"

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

Scratch::Scratch(Index bytes) : size_(bytes) {
  Stack& stack = this_stack;
  outer_chunk_ = stack.top;
  outer_used_ = stack.used;
  const Index size = (bytes / 64 + 1) * 64;
  if (stack.chunks.empty()) {
    stack.chunks.push_back({allocate(tuning::kFirstChunk, false), tuning::kFirstChunk});
  }
  if (stack.used + size > stack.chunks[stack.top].size) {
    const std::size_t next = stack.top + 1;
    if (next == stack.chunks.size() || stack.chunks[next].size < size) {
      stack.chunks.resize(next);
      const Index chunk = std::max(size, tuning::kLaterChunk);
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
