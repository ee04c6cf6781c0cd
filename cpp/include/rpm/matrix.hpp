// Finite fields, and dense matrices over them in the core's own storage.
#pragma once

#include <flint/flint.h>
#include <flint/fmpz.h>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "rpm/runtime.hpp"

namespace rpm {

class Field;
using FieldPtr = std::shared_ptr<const Field>;

// A field is immutable and may be shared between threads. An entry takes entry_bits() bits:
//
//   GF(2)               1 bit; column j is bit j % 64 of the row's 64-bit word j / 64
//   GF(p), p < 2^64     the residue in [0, p), in the narrowest of 8, 16, 32 and 64 bits
//   GF(p), p > 2^64     the residue in as many 64-bit limbs as p has, least significant first
//   GF(2^k)             8, 16 or 32 bits, or 64-bit limbs; bit i is the coefficient of x^i
//   GF(p^k), p odd      k entries of GF(p), the coefficient of x^0 first
//
// Each of these throws std::invalid_argument if its arguments do not define a field.
FieldPtr prime_field(std::uint64_t p);
FieldPtr big_prime_field(const fmpz_t p);
// GF(p)[x] / (modulus): a monic irreducible polynomial of degree 2 or more, constant term first.
FieldPtr extension_field(std::uint64_t p, const std::vector<std::uint64_t>& modulus);

Index entry_bits(const Field& field);

// Zeroed memory that the core allocated.
struct Release {
  std::size_t mapped_bytes;  // 0 for memory from the heap
  void operator()(unsigned char* data) const;
};
using Buffer = std::unique_ptr<unsigned char, Release>;

// A row-major matrix. Rows start on 8-byte boundaries and are padded with zero bits up to one.
class Matrix {
 public:
  Matrix() = default;
  // The zero matrix. Throws OutOfMemory, or std::invalid_argument for a negative size.
  Matrix(FieldPtr field, Index rows, Index cols);

  [[nodiscard]] const FieldPtr& field() const { return field_; }
  [[nodiscard]] Index rows() const { return rows_; }
  [[nodiscard]] Index cols() const { return cols_; }
  [[nodiscard]] Index stride() const { return stride_; }  // in bytes
  [[nodiscard]] unsigned char* row(Index i) { return data_.get() + i * stride_; }
  [[nodiscard]] const unsigned char* row(Index i) const { return data_.get() + i * stride_; }

 private:
  FieldPtr field_;
  Index rows_ = 0;
  Index cols_ = 0;
  Index stride_ = 0;
  Buffer data_;
};

// Bulk transfer between a matrix over GF(p), p < 2^31, and a contiguous row-major array of
// residues in [0, p). Other fields, and entries out of range, are a std::invalid_argument.
void load(Matrix& to, const float* from);
void load(Matrix& to, const double* from);
void store(float* to, const Matrix& from);
void store(double* to, const Matrix& from);

// The same for GF(p), p < 2^64, and rows of one word an entry, such as those of a FLINT matrix.
void load(Matrix& to, const ulong* const* rows);
void store(ulong* const* rows, const Matrix& from);

}  // namespace rpm
