// Chooses the elimination that the options ask for.
#include "rpm/pluq.hpp"

#include <algorithm>
#include <stdexcept>

#include "elimination/elimination.hpp"
#include "elimination/pivot_moves.hpp"
#include "runtime/scratch.hpp"
#include "runtime/session.hpp"
#include "tuning/elimination.hpp"

namespace rpm {
namespace {

// Lexicographic search may transpose rows, and its reverse columns, and still find the same pivots.
bool transposes_its_lines(const Options& options) {
  const bool rows = options.row_move == Move::kTransposition;
  const bool columns = options.column_move == Move::kTransposition;
  return rows != columns &&
         options.search == (rows ? Search::kLexicographic : Search::kReverseLexicographic);
}

// kAuto is kept for the strategies that are derived from the slab recursion.
Algorithm resolve(const Options& options) {
  const bool rotates =
      options.row_move == Move::kRotation && options.column_move == Move::kRotation;
  const bool by_lines = rotates && (options.search == Search::kLexicographic ||
                                    options.search == Search::kReverseLexicographic);
  const bool by_product = rotates && options.search == Search::kProduct;
  if (options.threshold < 0) {
    throw std::invalid_argument("the threshold must not be negative");
  }
  switch (options.algorithm) {
    case Algorithm::kAuto:
      if (by_lines) {
        return Algorithm::kSlab;
      }
      return by_product || transposes_its_lines(options) ? Algorithm::kAuto
                                                         : Algorithm::kRightLooking;
    case Algorithm::kRightLooking:
      break;
    case Algorithm::kSlab:
    case Algorithm::kCrout:
      if (!by_lines) {
        throw std::invalid_argument(
            "slab and Crout take lexicographic or reverse lexicographic search, with rotations");
      }
      break;
    default:
      if (!by_product) {
        throw std::invalid_argument("tile and left-looking take product search, with rotations");
      }
  }
  return options.algorithm;
}

Index eliminate(const Problem& problem, Algorithm algorithm, const Options& options) {
  const auto threshold_or = [&](Index tuned) {
    return options.threshold > 0 ? options.threshold : tuned;
  };
  const auto by_slabs = options.search == Search::kLexicographic ? slab : transposed_slab;
  switch (algorithm) {
    case Algorithm::kAuto:
      return options.search == Search::kProduct ? slab_in_product_order(problem)
                                                : slab_with_transpositions(problem, options.search);
    case Algorithm::kSlab:
      return options.search == Search::kLexicographic && options.threshold == 0
                 ? slab_of_matrix(problem)
                 : by_slabs(problem, options.threshold);
    case Algorithm::kCrout:
      return by_slabs(problem, std::max(problem.a.rows, problem.a.cols));
    case Algorithm::kTile:
      return tile(problem, threshold_or(tuning::kTileThreshold), crout);
    case Algorithm::kTileOverLeftLooking:
      return tile(problem, threshold_or(tuning::kTileOverLeftLookingThreshold), left_looking);
    case Algorithm::kLeftLooking:
      return left_looking(problem);
    default:
      return right_looking(problem, options);
  }
}

}  // namespace

Pivots pluq(Matrix& a, const Options& options) {
  const Algorithm algorithm = resolve(options);
  const Field& field = field_of(a);
  const Session session;
  require_memory(sizeof(Index) * (static_cast<double>(a.rows()) + static_cast<double>(a.cols())));
  Pivots pivots{0, std::vector<Index>(a.rows()), std::vector<Index>(a.cols())};
  const ScratchWindow inverses(field, 1, std::min(a.rows(), a.cols()));
  const Problem problem{field, whole(a), pivots.rows.data(), pivots.cols.data(), inverses};
  if (problem.a.empty()) {
    reset_labels(problem);
  } else {
    report_progress(0);
    pivots.rank = eliminate(problem, algorithm, options);
  }
  return pivots;
}

}  // namespace rpm
