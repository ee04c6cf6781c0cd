#include "product/self_check.hpp"

#include <cstring>
#include <random>

#include "product/product.hpp"
#include "runtime/session.hpp"
#include "storage/layout.hpp"

namespace rpm {
namespace {

using std::uint64_t;

// The residues that make the largest operands: p - 1, the two next to p / 2, and the two of those
// sizes whose lower limbs are all at their most negative, or at their most positive.
std::array<uint64_t, 5> extremes(const Plan& plan) {
  const uint64_t p = plan.modulus.p;
  Int128 unit = 1;
  Int128 halves = 0;
  Int128 units = 0;
  for (; (unit << plan.limb_bits) <= p; unit <<= plan.limb_bits) {
    halves += unit << (plan.limb_bits - 1);
    units += unit;
  }
  const Int128 lowest = -halves - (p / 2 - halves) / unit * unit;
  const Int128 highest = halves - units + (p / 2 - halves + units) / unit * unit;
  return {p - 1, p / 2, p / 2 + 1, static_cast<uint64_t>((lowest + p) % p),
          static_cast<uint64_t>(highest % p)};
}

// Compares c -= a * b with what `expected` gives for each entry of the product.
template <class Left, class Right, class Expected>
bool multiplies(const Plan& plan, Index m, Index k, Index n, const Left& left, const Right& right,
                const Expected& expected) {
  const Index bytes = plan.word_bytes;
  const auto fill = [bytes](Window x, const auto& entry) {
    for (Index i = 0; i < x.rows; ++i) {
      for (Index j = 0; j < x.cols; ++j) {
        const uint64_t value = entry(i, j);
        std::memcpy(x.data + i * x.stride + j * bytes, &value, bytes);
      }
    }
  };
  const ScratchWindow a(8 * bytes, m, k);
  const ScratchWindow b(8 * bytes, k, n);
  const ScratchWindow c(8 * bytes, m, n);
  const ScratchWindow wanted(8 * bytes, m, n);
  fill(a, left);
  fill(b, right);
  fill(c, [](Index, Index) { return 1; });
  fill(wanted, [&](Index i, Index j) { return plan.modulus.sub(1, expected(i, j)); });
  packed_submul(plan, c, a, b);
  for (Index i = 0; i < m; ++i) {
    if (std::memcmp(c.row(i).data, wanted.row(i).data, n * bytes) != 0) {
      return false;
    }
  }
  return true;
}

// At the overflow bound, each row and column repeats one extreme, so that no term cancels another.
// Then a shallow product with no pattern fills a whole tile, and a vector of bytes, to see that
// every lane is in its place.
bool is_right(const Plan& plan) {
  const Modulus& modulus = plan.modulus;
  const auto values = extremes(plan);
  const auto count = static_cast<Index>(values.size());
  const auto scattered = [&](Index i, Index j) {
    return (static_cast<uint64_t>(i * 1000 + j + 1) * 0x9e3779b97f4a7c15 >> 1) % modulus.p;
  };
  constexpr Index kShallow = 5;
  return multiplies(
             plan, count, plan.max_depth, count, [&](Index i, Index) { return values[i]; },
             [&](Index, Index j) { return values[j]; },
             [&](Index i, Index j) {
               return modulus.mul(modulus.mul(values[i], values[j]), plan.max_depth % modulus.p);
             }) &&
         multiplies(plan, Plan::kSpareRows + 1, kShallow, std::max<Index>(plan.tile_cols, 64) + 1,
                    scattered, scattered, [&](Index i, Index j) {
                      uint64_t sum = 0;
                      for (Index k = 0; k < kShallow; ++k) {
                        sum = modulus.sub(sum, modulus.mul(scattered(i, k), scattered(k, j)));
                      }
                      return modulus.sub(0, sum);
                    });
}

// Rows of a vector and a half of AVX-512.
bool is_right(const BitPlan& plan) {
  constexpr Index kRows = BitPlan::kRowUnit;
  constexpr Index kWords = 3 * BitPlan::kWordUnit;
  struct alignas(64) Operands {
    std::array<uint64_t, 2 * 64 * kWords> b;
    std::array<uint64_t, 2 * kRows * kWords> found;
    std::array<uint64_t, 2 * kRows> a;
  } x{};
  std::mt19937_64 random;
  const auto fill = [&](auto& marks) {
    for (std::size_t t = 0, half = marks.size() / 2; t < half; ++t) {
      marks[t] = random();
      marks[half + t] = plan.marks == 2 ? random() & ~marks[t] : 0;
    }
  };
  fill(x.a);
  fill(x.b);
  plan.multiply(x.found.data(), x.a.data(), x.b.data(), kRows, 1, kWords);
  for (Index t = 0; t < kRows * kWords; ++t) {
    // Mark r is where the sum so far is r. Adding b once moves each on by its entry.
    const Index p = plan.marks + 1;
    std::array<uint64_t, 3> is{~uint64_t{0}, 0, 0};
    for (Index k = 0; k < 64; ++k) {
      const uint64_t one = x.b[k * kWords + t % kWords];
      const uint64_t two = x.b[(64 + k) * kWords + t % kWords];
      const uint64_t factor = (x.a[t / kWords] >> k & 1) + 2 * (x.a[kRows + t / kWords] >> k & 1);
      for (uint64_t step = 0; step < factor; ++step) {
        const uint64_t stays = ~(one | two);
        is = {(is[0] & stays) | (is[p - 1] & one) | (is[1] & two),
              (is[1] & stays) | (is[0] & one) | (is[2] & two),
              p == 2 ? 0 : (is[2] & stays) | (is[1] & one) | (is[0] & two)};
      }
    }
    if (x.found[t] != is[1] || x.found[kRows * kWords + t] != is[2]) {
      return false;
    }
  }
  return true;
}

// Two steps of the tile, on every word that is tabulated together.
bool is_right(const StripPlan& plan) {
  constexpr Index kWords = StripPlan::kTabulatedWords;
  constexpr Index kDepth = 4;
  std::mt19937_64 random;
  std::array<std::array<uint64_t, kWords>, 8 * kDepth> b;
  std::array<const uint64_t*, 8 * kDepth> rows;
  for (std::size_t k = 0; k < b.size(); ++k) {
    std::generate(b[k].begin(), b[k].end(), std::ref(random));
    rows[k] = b[k].data();
  }
  std::array<BitStrip, kDepth> picks;
  std::array<BitStrip, 8 * kWords> c;
  for (Index i = 0; i < BitStrip::kRows; ++i) {
    const uint64_t a = random();
    for (Index k = 0; k < kDepth; ++k) {
      picks[k].bytes[i] = a >> k * plan.pick_bits & ((1 << plan.pick_bits) - 1);
    }
    for (Index w = 0; w < kWords; ++w) {
      uint64_t sum = 0;
      for (Index k = 0; k < kDepth * plan.pick_bits; ++k) {
        sum ^= b[k][w] * (a >> k & 1);
      }
      for (Index j = 0; j < 8; ++j) {
        c[8 * w + j].bytes[i] = static_cast<std::uint8_t>(sum >> 8 * j);
      }
    }
  }
  const Scratch tables(kWords * kDepth * plan.table_bytes);
  std::array<Index, kWords> depths;
  depths.fill(kDepth);
  plan.tabulate(tables.as<void>(), kDepth, rows.data(), 0, kDepth);
  plan.multiply(c.data(), picks.data(), tables.as<void>(), kDepth, depths.data(), kWords);
  return std::all_of(c.begin(), c.end(),
                     [](const BitStrip& x) { return x.bytes == BitStrip{}.bytes; });
}

// Two threads may check a plan at once. Only one of them warns.
template <class AnyPlan>
bool is_sound(const AnyPlan& plan, int bits, const char* name, const char* detail) {
  Record& record = *plan.record;
  if (!record.broken && record.checked_bits < bits) {
    if (is_right(plan)) {
      record.checked_bits = bits;
    } else if (!record.broken.exchange(true)) {
      warn(std::string("the matrix product by ") + name + " (" + detail +
           ") fails its check on this CPU, and will not be used. Results are not affected, but "
           "please report this, with the name of the CPU.");
    }
  }
  return !record.broken;
}

}  // namespace

bool is_sound(const Plan& plan) {
  return is_sound(plan, bit_length(plan.modulus.p), plan.multiplier, plan.split);
}

bool is_sound(const BitPlan& plan) {
  return is_sound(plan, 1, plan.name, plan.marks == 1 ? "bits" : "trits");
}

bool is_sound(const StripPlan& plan) { return is_sound(plan, 1, plan.name, "strips"); }

}  // namespace rpm
