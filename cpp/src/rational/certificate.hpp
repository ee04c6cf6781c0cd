// A proof of pivots by solving linear systems, whose cost follows the doubt.
//
// A leading submatrix has at least the rank of its image, so only upper bounds need a proof. Those
// at the corners of Fulton's essential set imply all the others. At such a corner the submatrix has
// some columns with no pivot, and it has the rank of its image if each of them is a combination of
// the columns with a pivot: a linear system. The same holds for rows, and the side with fewer
// systems is taken. So a nullity of 1 costs one solve, and so does a zero in a generic matrix.
#pragma once

#include <map>
#include <vector>

#include "rational/doubt.hpp"
#include "rational/systems.hpp"

namespace rpm {

class Certificate {
 public:
  // Plans the proof of the outcome of an image of `a`, and gives up once its cost passes `limit`.
  // `bits` are from minor_bits(), for every step in doubt. All the references outlive this object.
  Certificate(const IntegerMatrix& a, const Pivots& pivots, const Options& options,
              const Doubt& doubt, const std::vector<double>& bits, double limit);

  // In nanoseconds, at worst. It is infinite if the plan was given up, or if there is none.
  [[nodiscard]] double cost() const { return cost_; }
  // Solves the systems, and returns whether the outcome is right.
  [[nodiscard]] bool holds(Meter& meter) const;

 private:
  // A leading submatrix of A or of its transpose, whose column rank profile is to be proved.
  struct Claim {
    Index rows = 0;
    Index cols = 0;
    double cost = 0;
  };

  void find_corners(double limit);
  void add_corner(Index rows, Index cols, Index nonzero_rows, Index nonzero_cols, Index rank);
  [[nodiscard]] bool holds(const Claim& claim, bool transposed, Meter& meter) const;

  const IntegerMatrix& a_;
  const Pivots& pivots_;
  const Doubt& doubt_;
  const std::vector<double>& bits_;
  double entry_bits_;
  bool proves_profiles_;  // else only the rank is in doubt
  // By the number of rows, for A and then for its transpose. A claim covers the narrower ones.
  std::array<std::map<Index, Claim>, 2> claims_;
  double cost_ = 0;
};

}  // namespace rpm
