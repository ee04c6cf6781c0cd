// The interface for all that needs no inverse: moves, products and triangular solves.
#pragma once

#include "storage/layout.hpp"
#include "storage/triangle.hpp"

namespace rpm {

class PlaneField;

// A commutative ring with 1 != 0, whose entries have one size and one form for each element.
//
// Operations take whole windows, so that a virtual call is paid once a row at most. Zero is all
// zero bits. Windows may be empty, and a window that is written overlaps no other unless noted. An
// operation runs inside a Session (runtime/session.hpp), on any of its threads.
class Ring : public Layout {
 public:
  Ring(Index entry_bits, Index base_size, Index planes = 1)
      : Layout(entry_bits, planes), base_size_(base_size) {}
  virtual ~Ring() = default;
  Ring(const Ring&) = delete;
  Ring& operator=(const Ring&) = delete;

  // The number of rows up to which an elimination or a triangular solve is faster one row at a time
  // than by recursing into matrix products.
  [[nodiscard]] Index base_size() const { return base_size_; }
  // The nanoseconds of one multiply-add in a large product, with the kernel in use.
  [[nodiscard]] virtual double term_cost() const = 0;

  // Storage. ByteRing and ByteField provide it wherever entries are whole bytes.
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

  // Whole steps that a ring may take over. Each returns whether it did.
  // Overwrites b, which is not empty, with the solutions for a small triangle.
  [[nodiscard]] virtual bool solve_in_place(Window /*b*/, const Triangle& /*t*/,
                                            Side /*side*/) const {
    return false;
  }
  // submul() for a square c, which saves work below the diagonal and leaves any entries there. No
  // window is empty.
  [[nodiscard]] virtual bool submul_upper(Window /*c*/, Window /*a*/, Window /*b*/) const {
    return false;
  }
  // The same ring on planes of bits, if it has that form. An elimination or a solve that is large
  // enough converts its matrices, and runs there.
  [[nodiscard]] virtual const PlaneField* on_planes() const { return nullptr; }

 private:
  Index base_size_;
};

}  // namespace rpm
