// The planes of a whole Matrix, in its own memory.
#pragma once

#include "fields/planes/plane_field.hpp"

namespace rpm {

// They save a second copy, and the time of its fresh pages. Unless merge() ends, the matrix is left
// with valid entries of no meaning.
class OverlaidPlanes : public Window {
 public:
  // Whether the planes are enough shorter than the rows.
  static bool fit(const PlaneField& field, Window matrix);

  OverlaidPlanes(const PlaneField& field, Window matrix);
  ~OverlaidPlanes();
  OverlaidPlanes(const OverlaidPlanes&) = delete;
  OverlaidPlanes& operator=(const OverlaidPlanes&) = delete;

  void split() const { split(rows); }
  // `entry_bytes` is that of the matrix.
  void merge(Index entry_bytes);

 private:
  [[nodiscard]] Index first_clear_of(Index end) const;
  void split(Index end) const;

  const PlaneField& field_;
  Window matrix_;
  bool is_merged_ = false;
};

}  // namespace rpm
