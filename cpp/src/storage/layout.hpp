// How entries are laid out in rows, and temporary matrices with that layout.
#pragma once

#include "runtime/scratch.hpp"
#include "storage/window.hpp"

namespace rpm {

// All that storage needs to know of a ring: how large its entries are, and into how many planes
// they are cut.
class Layout {
 public:
  explicit Layout(Index entry_bits, Index planes = 1) : entry_bits_(entry_bits), planes_(planes) {}
  [[nodiscard]] Index entry_bits() const { return entry_bits_; }
  // More than one only for the form of storage/planes.hpp, which no Matrix has.
  [[nodiscard]] Index planes() const { return planes_; }
  // Whether neighbouring entries share bytes.
  [[nodiscard]] bool is_on_bits() const { return entry_bits_ < 8 * planes_; }

 private:
  Index entry_bits_;
  Index planes_;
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
      : ScratchWindow(Window{nullptr,
                             layout.planes() == 1 ? row_stride(layout.entry_bits(), width)
                                                  : layout.planes() * row_stride(1, width),
                             0, height, width}) {}
  ScratchWindow(Index entry_bits, Index height, Index width)
      : ScratchWindow(Layout(entry_bits), height, width) {}

 private:
  explicit ScratchWindow(Window shape) : Window(shape), memory_(rows * stride) {
    data = memory_.as<unsigned char>();
  }

  Scratch memory_;
};

}  // namespace rpm
