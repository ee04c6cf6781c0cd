#include "rational/numbers/orders.hpp"

#include <algorithm>
#include <numeric>

namespace rpm {
namespace {

bool is_odd(std::vector<Index> order) {
  bool odd = false;
  for (std::size_t k = 0; k < order.size(); ++k) {
    while (order[k] != static_cast<Index>(k)) {
      std::swap(order[k], order[order[k]]);
      odd = !odd;
    }
  }
  return odd;
}

}  // namespace

std::vector<Index> identity_order(Index count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

bool is_order(std::vector<Index> order, Index count) {
  std::sort(order.begin(), order.end());
  return order == identity_order(count);
}

bool negates(const Pivots& pivots) { return is_odd(pivots.rows) != is_odd(pivots.cols); }

}  // namespace rpm
