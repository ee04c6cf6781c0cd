// What GF(p^k) does in the same way for every p.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "fields/byte_field.hpp"
#include "fields/planes/plane_field.hpp"
#include "storage/residue_polynomial.hpp"

namespace rpm {

// The coefficients of a row's entries are themselves a row over GF(p), so a product over GF(p^k) is
// one product over GF(p), once one of its three matrices is made k times as tall. A subclass only
// says how coefficients are stored, and how to multiply by x.
class ExtensionField : public ByteField {
 public:
  ExtensionField(FieldPtr base, Coefficients modulus, Index entry_bytes);

  void submul(Window c, Window a, Window b) const override;
  void scale(Window x, Window entry) const final;
  void negate(Window x) const final;
  void invert(Window to, Window entry) const final;
  [[nodiscard]] double term_cost() const override;
  [[nodiscard]] const PlaneField* on_planes() const final { return planes_ ? &*planes_ : nullptr; }

 protected:
  [[nodiscard]] const Field& base_field() const { return *base_; }
  [[nodiscard]] Index degree() const { return static_cast<Index>(modulus_.size()) - 1; }

  // to <- to + x * from.
  virtual void add_times_x(Window to, Window from) const = 0;
  // Row i of `to`, which is over GF(p) and zero, becomes the coefficients of x^i in a one-row
  // window.
  virtual void spread_coefficients(Window to, Window row) const = 0;
  // Between an entry and its degree() coefficients.
  virtual void read(std::uint64_t* coefficients, Window entry) const = 0;
  virtual void write(Window entry, const std::uint64_t* coefficients) const = 0;

 private:
  void submul_by_multiples(Window c, Window a, Window b) const;
  void submul_by_horner(Window c, Window a, Window b) const;
  [[nodiscard]] double row_cost(Index cols) const;

  std::uint64_t p_;
  FieldPtr base_;
  Coefficients modulus_;
  Index parts_;  // the entries of GF(p) that an entry takes: the degree, and padding if p = 2
  std::optional<PlaneField> planes_;
};

FieldPtr even_extension_field(FieldPtr base, const Coefficients& modulus);
FieldPtr odd_extension_field(const FieldPtr& base, const Coefficients& modulus);

}  // namespace rpm
