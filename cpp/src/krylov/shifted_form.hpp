// A square matrix of which most rows may be unit vectors. It acts on rows: v -> v A.
#pragma once

#include <vector>

#include "krylov/block.hpp"

namespace rpm {

// The basis falls into chains v, v A, v A^2, ... Only the last vector of a chain, its tail, has a
// row that is stored, so a product costs size() * chains() for each vector. A dense matrix has
// chains of one vector, and a companion matrix has one chain.
class ShiftedForm {
 public:
  static constexpr Index kTail = -1;

  // Row j is the unit vector next[j] < j, unless that is kTail. The rows of `relations` are the
  // negatives of those of the tails, in their order.
  ShiftedForm(const Field& field, std::vector<Index> next, Block relations);
  static ShiftedForm of_dense(const Field& field, Window a);

  [[nodiscard]] const Field& field() const { return *field_; }
  [[nodiscard]] Index size() const { return relations_.cols; }
  [[nodiscard]] Index chains() const { return relations_.rows; }
  [[nodiscard]] const std::vector<Index>& next() const { return next_; }
  [[nodiscard]] Window relations() const { return relations_; }

  // to <- from * A.
  void apply(Window to, Window from) const;
  // vectors * f(A), for a monic f.
  [[nodiscard]] Block evaluate(Window f, Window vectors) const;
  // The first vector of each chain. Together they generate the space.
  [[nodiscard]] Block heads() const;

  // If the matrix is block triangular with a block for each chain, the polynomials of those blocks.
  struct Diagonal {
    std::vector<Block> polynomials;  // none if it is not
    bool is_all = false;             // whether the matrix is block diagonal
  };
  [[nodiscard]] Diagonal diagonal() const;

 private:
  struct Run {
    Index from;
    Index to;
    Index length;
  };
  // The basis chain by chain, each from its head, and where each chain starts there.
  void list_chains(std::vector<Index>& order, std::vector<Index>& starts) const;

  const Field* field_;
  std::vector<Index> next_;
  Block relations_;
  std::vector<Run> shifts_;  // to their places in the product
  std::vector<Run> tails_;   // to their rows of relations_
};

}  // namespace rpm
