// The interface over which every elimination is written.
#pragma once

#include <optional>

#include "storage/layout.hpp"
#include "storage/triangle.hpp"

namespace rpm {

// Operations take whole windows, so that a virtual call is paid once a row at most. Zero is all
// zero bits. Windows may be empty, and a window that is written overlaps no other unless noted. An
// operation runs inside a Session (runtime/session.hpp), on any of its threads.
class Field : public Layout {
 public:
  Field(Index entry_bits, Index base_size) : Layout(entry_bits), base_size_(base_size) {}
  virtual ~Field() = default;
  Field(const Field&) = delete;
  Field& operator=(const Field&) = delete;

  // The number of rows up to which an elimination or a triangular solve is faster one row at a time
  // than by recursing into matrix products.
  [[nodiscard]] Index base_size() const { return base_size_; }
  // p if this is GF(p) with p < 2^64, else 0.
  [[nodiscard]] virtual std::uint64_t word_prime() const { return 0; }

  // The nanoseconds of one multiply-add in a large product, with the kernel in use.
  [[nodiscard]] virtual double term_cost() const = 0;

  // Storage. ByteField provides it for every field whose entries are whole bytes.
  virtual void copy(Window to, Window from) const = 0;
  virtual void clear(Window x) const = 0;
  virtual void transpose(Window to, Window from) const = 0;
  // Column j of `to` becomes column order[j] of `from`. The two may be the same window.
  virtual void gather_columns(Window to, Window from, const Index* order) const = 0;
  // The first column with a non-zero entry in a one-row window, or row.cols.
  [[nodiscard]] virtual Index first_nonzero(Window row) const = 0;
  virtual void set_one(Window entry) const = 0;

  // Arithmetic.
  // c <- c - a * b, at every shape from a single entry, row or column to a large product.
  virtual void submul(Window c, Window a, Window b) const = 0;
  // x <- x * entry.
  virtual void scale(Window x, Window entry) const = 0;
  virtual void negate(Window x) const = 0;
  // to <- 1 / entry, which is not zero.
  virtual void invert(Window to, Window entry) const = 0;

  // A field may have its own way to eliminate a few rows, by lexicographic search and with nothing
  // moved: each multiplier stays in the column of its pivot. It returns the rank, with the position
  // and the inverse of each pivot, or nothing if it declines.
  virtual std::optional<Index> eliminate_in_place(Window /*x*/, Index* /*pivot_rows*/,
                                                  Index* /*pivot_cols*/,
                                                  Window /*inverses*/) const {
    return std::nullopt;
  }
  // It may have its own way to overwrite b, which is not empty, with the solutions for a small
  // triangle. It returns whether it did.
  [[nodiscard]] virtual bool solve_in_place(Window /*b*/, const Triangle& /*t*/,
                                            Side /*side*/) const {
    return false;
  }
  // It may have a submul() for a square c, which saves work below the diagonal and leaves any
  // entries there. No window is empty. It returns whether it did.
  [[nodiscard]] virtual bool submul_upper(Window /*c*/, Window /*a*/, Window /*b*/) const {
    return false;
  }

 private:
  Index base_size_;
};

// Throws std::invalid_argument for a matrix that is default-constructed or moved from.
const Field& field_of(const Matrix& a);

}  // namespace rpm
