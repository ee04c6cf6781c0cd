// A proof of pivots by solving linear systems, whose cost follows the doubt.
//
// A leading submatrix has at least the rank of its image, so only upper bounds need a proof. Those
// at the corners of Fulton's essential set imply all the others. At such a corner the submatrix has
// some columns with no pivot, and it has the rank of its image if each of them is a combination of
// the columns with a pivot: a linear system. The same holds for rows, and the side with fewer
// systems is taken. So a nullity of 1 costs one solve, and so does a zero in a generic matrix.
//
// The combinations are often far shorter than their bound, and lifting ends as soon as it has them.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "images/doubt.hpp"
#include "images/turns.hpp"
#include "rational/systems.hpp"

namespace rpm {

class Certificate {
 public:
  // Plans the proof of the outcome of an image of `a`, and gives up once it cannot beat `limit`.
  // `bits` are from minor_bits(), for every step in doubt. All the references outlive this object.
  Certificate(const IntegerMatrix& a, const Pivots& pivots, const Options& options,
              const Doubt& doubt, const std::vector<double>& bits, double limit);

  // As for a Rival. The first two are infinite if the plan was given up, or if there is none.
  [[nodiscard]] double worst() const { return total_.worst; }
  [[nodiscard]] double best() const;
  [[nodiscard]] double stake() const;
  // Solves the systems that remain. It wins if the outcome is right, and loses if it is wrong.
  Turn advance(double budget);

 private:
  struct Costs {
    double worst = 0;
    double shortest = 0;  // if the solutions are words
    double start = 0;     // what is spent before their length shows
    double sides = 0;     // how many systems there are

    void add(const Costs& other, double sign) {
      worst += sign * other.worst;
      shortest += sign * other.shortest;
      start += sign * other.start;
      sides += sign * other.sides;
    }
  };
  // A leading submatrix of A or of its transpose, whose column rank profile is to be proved.
  struct Claim {
    Index rows = 0;
    Index cols = 0;
    Costs costs;
  };

  [[nodiscard]] bool competes(double limit) const;
  void find_corners(double limit);
  void add_corner(Index rows, Index cols, Index nonzero_rows, Index nonzero_cols, Index rank);
  Turn check(const Claim& claim, bool transposed, double budget);

  const IntegerMatrix& a_;
  const Pivots& pivots_;
  const Doubt& doubt_;
  const std::vector<double>& bits_;
  double entry_bits_;
  bool proves_profiles_;  // else only the rank is in doubt
  // By the number of rows, for A and then for its transpose. A claim covers the narrower ones.
  std::array<std::map<Index, Claim>, 2> claims_;
  Costs total_;
  Meter meter_;
};

}  // namespace rpm
