// Temporary memory.
#pragma once

#include <cstddef>

#include "rpm/matrix.hpp"

namespace rpm {

// Memory on a 64-byte boundary. Throws OutOfMemory.
Buffer allocate(double bytes, bool zeroed = true);

// Whether require_memory() would allow that many more bytes.
bool fits_in_memory(double bytes);

// Whether the process has a limit on its address space or on its data.
bool memory_is_capped();

// Uninitialized memory on a 64-byte boundary. It comes from a stack that each thread keeps, so
// objects must be destroyed in the reverse order of their creation: use it only as a local variable
// or as a member of one. Throws OutOfMemory.
class Scratch {
 public:
  explicit Scratch(Index bytes);
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  template <class T>
  [[nodiscard]] T* as() const {
    return reinterpret_cast<T*>(data_);
  }

  // Returns the unused chunks of this thread's stack to the system, all but the first.
  static void trim();

 private:
  unsigned char* data_;
  [[maybe_unused]] Index size_;  // read under AddressSanitizer alone
  std::size_t outer_chunk_;
  Index outer_used_;
};

// An uninitialized temporary array of indices.
class ScratchIndices {
 public:
  explicit ScratchIndices(Index count) : memory_(count * Index{sizeof(Index)}) {}
  [[nodiscard]] Index* data() const { return memory_.as<Index>(); }

 private:
  Scratch memory_;
};

}  // namespace rpm
