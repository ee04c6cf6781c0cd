// Temporary memory.
#pragma once

#include <cstddef>

#include "fields/field.hpp"

namespace rpm {

// Memory on a 64-byte boundary. Throws OutOfMemory.
Buffer allocate(double bytes, bool zeroed = true);

// The distance in bytes between rows of that many entries.
Index row_stride(Index entry_bits, Index cols);

// Uninitialized memory on a 64-byte boundary, from a stack that each thread keeps: it is only ever
// a local variable, or a member of one. Throws OutOfMemory.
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

  // Gives back the unused memory of this thread's stack, but for a small part.
  static void trim();

 private:
  unsigned char* data_;
  Index size_;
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

// An uninitialized temporary matrix.
class ScratchBlock : public Block {
 public:
  ScratchBlock(const Field& field, Index height, Index width)
      : ScratchBlock(field.entry_bits(), height, width) {}
  ScratchBlock(Index entry_bits, Index height, Index width)
      : memory_(height * row_stride(entry_bits, width)) {
    static_cast<Block&>(*this) = {memory_.as<unsigned char>(), row_stride(entry_bits, width), 0,
                                  height, width};
  }

 private:
  Scratch memory_;
};

}  // namespace rpm
