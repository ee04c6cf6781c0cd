// Storage for the fields whose entries are a whole number of bytes.
#pragma once

#include "fields/field.hpp"

namespace rpm {

// One is the entry whose first byte is 1, the rest 0.
class ByteField : public Field {
 public:
  ByteField(Index entry_bytes, Index base_size) : Field(8 * entry_bytes, base_size) {}

  void copy(Window to, Window from) const final;
  void clear(Window x) const final;
  void transpose(Window to, Window from) const final;
  void gather_columns(Window to, Window from, const Index* order) const final;
  [[nodiscard]] Index first_nonzero(Window row) const final;
  void set_one(Window entry) const final;

  [[nodiscard]] Index entry_bytes() const { return entry_bits() / 8; }
  [[nodiscard]] unsigned char* bytes(Window x, Index i, Index j = 0) const {
    return x.data + i * x.stride + (x.col + j) * entry_bytes();
  }
};

}  // namespace rpm
