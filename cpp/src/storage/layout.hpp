// How entries are laid out in rows, and temporary matrices with that layout.
#pragma once

#include "runtime/scratch.hpp"
#include "storage/window.hpp"

namespace rpm {

// All that storage needs to know of a ring: how large its entries are.
class Layout {
 public:
  explicit Layout(Index entry_bits) : entry_bits_(entry_bits) {}
  [[nodiscard]] Index entry_bits() const { return entry_bits_; }

 private:
  Index entry_bits_;
};

// The distance in bytes between rows of that many entries.
inline Index row_stride(Index entry_bits, Index cols) {
  const Index bytes = (cols * entry_bits + 63) / 64 * 8;
  if (bytes < 256) {
    return bytes;
  }
  // Rows start on cache lines, and a column does not fall into a few cache sets.
  const Index lines = (bytes + 63) / 64;
  return 64 * (lines % 8 == 0 ? lines + 1 : lines);
}

// An uninitialized temporary matrix, on the stack of Scratch.
class ScratchWindow : public Window {
 public:
  ScratchWindow(const Layout& layout, Index height, Index width)
      : ScratchWindow(layout.entry_bits(), height, width) {}
  ScratchWindow(Index entry_bits, Index height, Index width)
      : memory_(height * row_stride(entry_bits, width)) {
    static_cast<Window&>(*this) = {memory_.as<unsigned char>(), row_stride(entry_bits, width), 0,
                                   height, width};
  }

 private:
  Scratch memory_;
};

}  // namespace rpm
