// A product over a large field as several independent products over word-size prime fields.
#pragma once

#include <vector>

#include "fields/byte_field.hpp"

namespace rpm {

// Each entry is split into one value for each plane, the planes are multiplied, and the results are
// brought together. A subclass does the first and the last, and this class cuts the work into
// tiles.
class PlaneProduct {
 public:
  virtual ~PlaneProduct() = default;
  PlaneProduct(const PlaneProduct&) = delete;
  PlaneProduct& operator=(const PlaneProduct&) = delete;

  // Nanoseconds for each multiply-add of a product of that shape, conversions included.
  [[nodiscard]] double cost(Index rows, Index depth, Index cols) const;
  // The same in a product so large that the conversions do not count.
  [[nodiscard]] double term_cost() const;
  // c <- c - a * b.
  void submul(Window c, Window a, Window b) const;

 protected:
  // `field` outlives this object.
  explicit PlaneProduct(const ByteField& field) : field_(field) {}

  // Row t of `planes` becomes plane t of a one-row window, from the left or the right factor.
  virtual void split(Window planes, Window row, bool left) const = 0;
  // Subtracts from a one-row window the entries whose planes are the opposite of `planes`.
  virtual void merge(Window row, Window planes) const = 0;

  [[nodiscard]] Index count() const { return static_cast<Index>(plane_fields_.size()); }

  const ByteField& field_;
  // A subclass sets the rest.
  std::vector<FieldPtr> plane_fields_;  // with entries of one size
  Index max_depth_ = 0;                 // of one product of planes
  double split_cost_ = 0;               // nanoseconds for an entry
  double merge_cost_ = 0;

 private:
  class Planes;

  template <class Body>
  void for_each_run(Window x, const Planes& planes, double cost, const Body& body) const;
};

}  // namespace rpm
