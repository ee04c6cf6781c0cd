#include "oracle.hpp"

#include <flint/ulong_extras.h>

#include <algorithm>
#include <cstring>
#include <numeric>
#include <optional>
#include <tuple>

#include "runtime/session.hpp"

namespace oracle {
namespace {

__extension__ using Wide = unsigned __int128;

std::vector<Index> identity(Index count) {
  std::vector<Index> order(count);
  std::iota(order.begin(), order.end(), 0);
  return order;
}

std::tuple<Index, Index, Index> key(rpm::Search search, Index i, Index j) {
  switch (search) {
    case rpm::Search::kLexicographic:
      return {i, j, 0};
    case rpm::Search::kReverseLexicographic:
      return {j, i, 0};
    case rpm::Search::kProduct:
      return {std::max(i, j), i, j};
    case rpm::Search::kRow:
      return {i, -j, 0};
    default:
      return {j, -i, 0};
  }
}

void bring(std::vector<Index>& order, Index k, Index from, rpm::Move move) {
  if (move == rpm::Move::kTransposition) {
    std::swap(order[k], order[from]);
  } else {
    std::rotate(order.begin() + k, order.begin() + from, order.begin() + from + 1);
  }
}

Index leading_rank(const Dense& a, Index rows, Index cols) {
  Dense block{a.p, rows, cols};
  for (Index t = 0; t < rows * cols; ++t) {
    block.entries[t] = a(t / cols, t % cols);
  }
  return eliminate(block).pivots.rank;
}

}  // namespace

std::uint64_t prime_at_most(std::uint64_t n) {
  while (n_is_prime(n) == 0) {
    --n;
  }
  return n;
}

const std::vector<std::uint64_t>& boundary_primes() {
  static const std::vector<std::uint64_t> primes = [] {
    std::vector<std::uint64_t> all = {2, 3, 7, 43, 47, prime_at_most(UINT64_MAX)};
    for (const int bits : {8, 14, 16, 23, 24, 26, 31, 32, 46, 52, 56, 63}) {
      all.push_back(prime_at_most(std::uint64_t{1} << bits));
      all.push_back(n_nextprime(std::uint64_t{1} << bits, 1));
    }
    return all;
  }();
  return primes;
}

std::uint64_t mul(std::uint64_t a, std::uint64_t b, std::uint64_t p) {
  if (p >> 16 == 0) {  // many CPUs divide 32 bits several times as fast
    return static_cast<std::uint32_t>(a * b) % static_cast<std::uint32_t>(p);
  }
  return p >> 32 == 0 ? a * b % p : static_cast<std::uint64_t>(Wide{a} * b % p);
}

std::uint64_t sub(std::uint64_t a, std::uint64_t b, std::uint64_t p) {
  return a >= b ? a - b : a + (p - b);
}

Dense submul(Dense c, const Dense& a, const Dense& b) {
  for (Index i = 0; i < c.rows; ++i) {
    for (Index k = 0; k < a.cols; ++k) {
      const std::uint64_t factor = a(i, k);
      for (Index j = 0; j < c.cols && factor != 0; ++j) {
        c(i, j) = sub(c(i, j), mul(factor, b(k, j), c.p), c.p);
      }
    }
  }
  return c;
}

Dense product(const Dense& a, const Dense& b) {
  Dense c = submul({a.p, a.rows, b.cols}, a, b);
  for (std::uint64_t& x : c.entries) {
    x = sub(0, x, c.p);
  }
  return c;
}

Dense random_matrix(Random& random, std::uint64_t p, Index rows, Index cols, double density) {
  Dense a{p, rows, cols};
  for (std::uint64_t& x : a.entries) {
    x = static_cast<double>(random()) <= density * 0x1p64 ? random() % p : 0;
  }
  return a;
}

std::pair<Dense, Positions> planted(Random& random, std::uint64_t p, Index rows, Index cols,
                                    Index rank) {
  std::vector<Index> is = identity(rows);
  std::vector<Index> js = identity(cols);
  std::shuffle(is.begin(), is.end(), random);
  std::shuffle(js.begin(), js.end(), random);
  // R picks these columns of L and rows of U.
  Dense l{p, rows, rank};
  Dense u{p, rank, cols};
  for (Index k = 0; k < rank; ++k) {
    for (Index i = is[k]; i < rows; ++i) {
      l(i, k) = i == is[k] ? 1 + random() % (p - 1) : random() % p;
    }
    for (Index j = js[k]; j < cols; ++j) {
      u(k, j) = j == js[k] ? 1 + random() % (p - 1) : random() % p;
    }
  }
  return {product(l, u), sorted_pivots({rank, is, js})};
}

Factors eliminate(Dense a, const rpm::Options& options) {
  rpm::Pivots pivots{0, identity(a.rows), identity(a.cols)};
  const auto at = [&](Index i, Index j) -> std::uint64_t& {
    return a(pivots.rows[i], pivots.cols[j]);
  };
  for (Index& k = pivots.rank;; ++k) {
    std::optional<std::pair<Index, Index>> best;
    for (Index i = k; i < a.rows; ++i) {
      for (Index j = k; j < a.cols; ++j) {
        if (at(i, j) != 0 &&
            (!best || key(options.search, i, j) < key(options.search, best->first, best->second))) {
          best = {i, j};
        }
      }
    }
    if (!best) {
      break;
    }
    bring(pivots.rows, k, best->first, options.row_move);
    bring(pivots.cols, k, best->second, options.column_move);
    const std::uint64_t inverse =
        n_powmod2_ui_preinv(at(k, k), a.p - 2, a.p, n_preinvert_limb(a.p));
    for (Index i = k + 1; i < a.rows; ++i) {
      const std::uint64_t factor = at(i, k) = mul(at(i, k), inverse, a.p);
      for (Index j = k + 1; j < a.cols && factor != 0; ++j) {
        at(i, j) = sub(at(i, j), mul(factor, at(k, j), a.p), a.p);
      }
    }
  }
  Dense packed{a.p, a.rows, a.cols};
  for (Index t = 0; t < a.rows * a.cols; ++t) {
    packed.entries[t] = at(t / a.cols, t % a.cols);
  }
  return {packed, pivots};
}

Positions rank_profile_by_definition(const Dense& a) {
  Positions ones;
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) {
      if (leading_rank(a, i + 1, j + 1) + leading_rank(a, i, j) >
          leading_rank(a, i, j + 1) + leading_rank(a, i + 1, j)) {
        ones.emplace_back(i, j);
      }
    }
  }
  return ones;
}

Positions sorted_pivots(const rpm::Pivots& pivots) {
  Positions positions;
  for (Index k = 0; k < pivots.rank; ++k) {
    positions.emplace_back(pivots.rows[k], pivots.cols[k]);
  }
  std::sort(positions.begin(), positions.end());
  return positions;
}

Dense multiply_out(const Factors& factors) {
  const auto& [packed, pivots] = factors;
  Dense l{packed.p, packed.rows, pivots.rank};
  Dense u{packed.p, pivots.rank, packed.cols};
  for (Index i = 0; i < packed.rows; ++i) {
    for (Index j = 0; j < packed.cols; ++j) {
      if (std::min(i, j) >= pivots.rank) {
        if (packed(i, j) != 0) {
          return {packed.p, 0, 0};
        }
        continue;
      }
      if (i >= j) {
        l(pivots.rows[i], j) = i == j ? 1 : packed(i, j);
      }
      if (i <= j) {
        u(i, pivots.cols[j]) = packed(i, j);
      }
    }
  }
  return product(l, u);
}

rpm::Matrix to_core(const Dense& a, const rpm::FieldPtr& field) {
  rpm::Matrix result(field, a.rows, a.cols);
  const Index size = rpm::entry_bits(*field) / 8;
  for (Index i = 0; i < a.rows; ++i) {
    for (Index j = 0; j < a.cols; ++j) {
      if (a.p == 2) {
        result.row(i)[j / 8] |= a(i, j) << (j % 8);
      } else {
        std::memcpy(result.row(i) + j * size, &a.entries[i * a.cols + j], size);
      }
    }
  }
  return result;
}

Dense from_core(const rpm::Matrix& a, std::uint64_t p) {
  Dense result{p, a.rows(), a.cols()};
  const Index size = rpm::entry_bits(*a.field()) / 8;
  for (Index i = 0; i < a.rows(); ++i) {
    for (Index j = 0; j < a.cols(); ++j) {
      if (p == 2) {
        result(i, j) = a.row(i)[j / 8] >> (j % 8) & 1;
      } else {
        std::memcpy(&result(i, j), a.row(i) + j * size, size);
      }
    }
  }
  return result;
}

Factors run_core(const Dense& a, const rpm::Options& options) {
  rpm::Matrix work = to_core(a, rpm::prime_field(a.p));
  rpm::Pivots pivots = rpm::pluq(work, options);
  return {from_core(work, a.p), std::move(pivots)};
}

int rounds() {
  const char* const text = std::getenv("RPM_TEST_ROUNDS");
  return text == nullptr ? 1 : std::stoi(text);
}

bool shares_work(const std::function<void()>& work) {
  const Setting setting(rpm::kernel(), 3);
  const rpm::Session session;
  rpm::parallel_for(3, 1e9, [](Index) {});
  work();
  return rpm::Session::shared_loops() > 1;
}

Setting::Setting(const std::string& kernel, int threads) {
  rpm::set_kernel(kernel);
  rpm::set_num_threads(threads);
}

Setting::~Setting() {
  rpm::set_kernel(kernel_);
  rpm::set_num_threads(threads_);
}

}  // namespace oracle
