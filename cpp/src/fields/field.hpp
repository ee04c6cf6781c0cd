// The interface over which every elimination is written.
#pragma once

#include "fields/block.hpp"

namespace rpm {

// Operations take whole blocks, so that a virtual call is paid once a row at most. Zero is all zero
// bits. Blocks may be empty, and a block that is written overlaps no other unless noted. An
// operation runs inside a Session (runtime/session.hpp), on any of its threads.
class Field {
 public:
  Field(Index entry_bits, Index base_size) : entry_bits_(entry_bits), base_size_(base_size) {}
  virtual ~Field() = default;
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;

  [[nodiscard]] Index entry_bits() const { return entry_bits_; }
  // The size up to which row operations beat recursing into products.
  [[nodiscard]] Index base_size() const { return base_size_; }
  // p if this is GF(p) with p < 2^64, else 0.
  [[nodiscard]] virtual std::uint64_t word_prime() const { return 0; }

  // Storage. ByteField provides it for every field whose entries are whole bytes.
  virtual void copy(Block to, Block from) const = 0;
  virtual void clear(Block x) const = 0;
  virtual void transpose(Block to, Block from) const = 0;
  // Column j of `to` becomes column order[j] of `from`. The two may be the same block.
  virtual void gather_columns(Block to, Block from, const Index* order) const = 0;
  // The first column with a non-zero entry in a one-row block, or row.cols.
  [[nodiscard]] virtual Index first_nonzero(Block row) const = 0;
  virtual void set_one(Block entry) const = 0;

  // Arithmetic.
  // c <- c - a * b, at every shape from a single entry, row or column to a large product.
  virtual void submul(Block c, Block a, Block b) const = 0;
  // x <- x * entry.
  virtual void scale(Block x, Block entry) const = 0;
  virtual void negate(Block x) const = 0;
  // to <- 1 / entry, which is not zero.
  virtual void invert(Block to, Block entry) const = 0;

 private:
  Index entry_bits_;
  Index base_size_;
};

// Throws std::invalid_argument for a matrix that is default-constructed or moved from.
const Field& field_of(const Matrix& a);

}  // namespace rpm
