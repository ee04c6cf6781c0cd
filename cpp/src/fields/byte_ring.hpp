// Storage for the rings whose entries are a whole number of bytes.
#pragma once

#include <cstring>

#include "fields/bytes/moves.hpp"
#include "fields/ring.hpp"

namespace rpm {

// Base is Ring or Field. One is the entry whose first byte is 1, the rest 0.
template <class Base>
class InBytes : public Base {
 public:
  InBytes(Index entry_bytes, Index base_size) : Base(8 * entry_bytes, base_size) {}

  void copy(Window to, Window from) const final { copy_bytes(to, from, entry_bytes()); }
  void clear(Window x) const final { clear_bytes(x, entry_bytes()); }
  void transpose(Window to, Window from) const final { transpose_bytes(to, from, entry_bytes()); }
  void gather_columns(Window to, Window from, const Index* order) const final {
    gather_byte_columns(to, from, order, entry_bytes());
  }
  [[nodiscard]] Index first_nonzero(Window row) const final {
    return first_nonzero_entry(row, entry_bytes());
  }
  void set_one(Window entry) const final {
    std::memset(bytes(entry, 0), 0, entry_bytes());
    *bytes(entry, 0) = 1;
  }

  [[nodiscard]] Index entry_bytes() const { return this->entry_bits() / 8; }
  [[nodiscard]] unsigned char* bytes(Window x, Index i, Index j = 0) const {
    return x.data + i * x.stride + (x.col + j) * entry_bytes();
  }
};

using ByteRing = InBytes<Ring>;

}  // namespace rpm
