// Storage for the fields whose entries are a whole number of bytes.
#pragma once

#include "fields/field.hpp"

namespace rpm {

// One is the entry whose first byte is 1, the rest 0.
class ByteField : public Field {
 public:
  ByteField(Index entry_bytes, Index base_size) : Field(8 * entry_bytes, base_size) {}

  void copy(Block to, Block from) const final;
  void clear(Block x) const final;
  void transpose(Block to, Block from) const final;
  void gather_columns(Block to, Block from, const Index* order) const final;
  [[nodiscard]] Index first_nonzero(Block row) const final;
  void set_one(Block entry) const final;

  [[nodiscard]] Index entry_bytes() const { return entry_bits() / 8; }
  [[nodiscard]] unsigned char* bytes(Block x, Index i, Index j = 0) const {
    return x.data + i * x.stride + (x.col + j) * entry_bytes();
  }
};

}  // namespace rpm
