// GF(2^k) and GF(3^k), on the planes of storage/planes.hpp.
#pragma once

#include "fields/field.hpp"
#include "fields/lazy.hpp"
#include "kernels/plans/plane_kernel.hpp"
#include "product/formula.hpp"

namespace rpm {

// The second form of a field whose matrices hold whole bytes, which are here called *entries*. It
// exists only inside a call, and its windows come from ScratchWindow.
class PlaneField final : public Field {
 public:
  static bool serves(std::uint64_t p, Index degree) {
    return p <= 3 && degree <= PlaneModulus::kMaxDegree;
  }
  // GF(3) itself has the modulus x.
  PlaneField(std::uint64_t p, const Coefficients& modulus, Index entry_bytes);

  // The planes start at a word.
  void split(Window planes, Window entries) const;
  void merge(Window planes, Window entries) const;

  // Whether work of that shape is quicker here, conversions included, and finds room for them.
  [[nodiscard]] bool repays_elimination(Index rows, Index cols) const;
  [[nodiscard]] bool repays_solve(Index unknowns, Index systems) const;
  // submul() on entries, if that is quicker here. Returns whether it was.
  [[nodiscard]] bool submul_entries(Window c, Window a, Window b) const;

  [[nodiscard]] double term_cost() const override;
  void copy(Window to, Window from) const override;
  void clear(Window x) const override;
  void transpose(Window to, Window from) const override;
  void gather_columns(Window to, Window from, const Index* order) const override;
  [[nodiscard]] Index first_nonzero(Window row) const override;
  void set_one(Window entry) const override;
  void submul(Window c, Window a, Window b) const override;
  void scale(Window x, Window entry) const override;
  void negate(Window x) const override;
  void invert(Window to, Window entry) const override;
  [[nodiscard]] bool solve_in_place(Window b, const Triangle& t, Side side) const override;
  std::optional<Index> eliminate_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                          Window inverses) const override;
  std::optional<Index> base_case_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                          Window inverses) const override;

 private:
  PlaneField(std::uint64_t p, Index degree, Coefficients modulus, Index entry_bytes);

  [[nodiscard]] const PlaneKernel& kernel() const;
  [[nodiscard]] bool repays_product(Index rows, Index depth, Index cols) const;
  [[nodiscard]] bool has_room(double entries) const;

  Index marks_;  // p - 1
  Index entry_bytes_;
  Index products_;  // of the formula
  Coefficients coefficients_;
  PlaneModulus modulus_;
  FieldPtr bits_;
  Lazy<Formula> formula_;
};

// A temporary copy of some entries, in planes.
class InPlanes : public ScratchWindow {
 public:
  InPlanes(const PlaneField& field, Window entries)
      : ScratchWindow(field, entries.rows, entries.cols) {
    field.split(*this, entries);
  }
};

}  // namespace rpm
