#include "product/choice.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstring>
#include <stdexcept>

#include "kernels/blas/gemm.hpp"
#include "product/product.hpp"
#include "product/self_check.hpp"
#include "runtime/session.hpp"
#include "storage/layout.hpp"
#include "tuning/kernels.hpp"
#include "tuning/product.hpp"

namespace rpm {
namespace {

using Clock = std::chrono::steady_clock;

std::atomic<double> timing_spent{0};
std::atomic<bool> is_timing{false};
thread_local double untimed_work = 0;  // of this thread's products since it last timed any plan

double since(Clock::time_point start) {
  return std::chrono::duration<double, std::nano>(Clock::now() - start).count();
}

// The right to time plans, which one thread has at a time. The others go on with what is known.
class Stopwatch {
 public:
  explicit Stopwatch(double work) {
    untimed_work += work;
    if (untimed_work >= tuning::kWorthTiming) {
      untimed_work = 0;
      is_mine_ = !is_timing.exchange(true);
    }
  }
  ~Stopwatch() {
    if (is_mine_) {
      is_timing = false;
    }
  }
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;

  explicit operator bool() const { return is_mine_; }

  // Sets the record from the best time of `run`, which is expected to take `cost`.
  template <class Run>
  static void measure(Record& record, double cost, const Run& run) {
    const Alone alone;
    double least = INFINITY;
    for (int k = 0; k < tuning::kTimings && timing_spent < tuning::kTimingBudget; ++k) {
      const Clock::time_point start = Clock::now();
      run();
      const double time = since(start);
      timing_spent = timing_spent + time;
      least = std::min(least, time);
      // The first run also fills the caches, and may start the BLAS.
      record.slowness = k == 0 ? record.slowness.load() : least / cost;
    }
    record.timed = true;
  }

 private:
  bool is_mine_ = false;
};

double guessed_cost(const Plan& plan, Shape s) {
  const double reductions = std::ceil(s.k / static_cast<double>(plan.max_depth));
  const auto tile = static_cast<double>(plan.tile_cols);
  const double cols =
      plan.calls_blas ? s.n + tuning::kBlasSpareLines : std::ceil(s.n / tile) * tile;
  // Building the tables of Four Russians costs as much as using them for some more rows.
  const double spare = plan.whole != nullptr ? tuning::kTableSpareRows
                       : plan.calls_blas     ? tuning::kBlasSpareLines
                                             : static_cast<double>(plan.tile_rows) / 2;
  return tuning::kPackedStartCost + tuning::kRightRowCost * s.k + tuning::kLeftRowCost * s.m +
         (s.m + spare) * cols * s.k * plan.term_cost + s.m * cols * reductions * plan.reduce_cost +
         (s.m + s.n) * s.k * plan.pack_cost;
}

// With a cap on memory, the BLAS may be refused where no other plan is.
bool is_usable(const Plan& plan, const WordProducts& products) {
  const auto is_own = [](const Plan& other) {
    return !other.calls_blas && other.whole == nullptr && !other.record->broken;
  };
  return !(plan.calls_blas && std::any_of(products.plans.begin(), products.plans.end(), is_own) &&
           memory_is_capped()) &&
         is_sound(plan);
}

void time_plan(const Plan& plan) {
  const Index depth = std::min<Index>(plan.max_depth, 256);
  const double area = tuning::kTimedCost / plan.term_cost / static_cast<double>(depth);
  const Index unit = plan.calls_blas ? 96 : std::max<Index>(plan.tile_cols, 32);
  const Index cols = std::max<Index>(static_cast<Index>(std::sqrt(area)) / unit, 1) * unit;
  const Index rows = std::max<Index>(static_cast<Index>(area) / cols / 24, 3) * 24;
  const ScratchWindow a(8 * plan.word_bytes, rows, depth);
  const ScratchWindow b(8 * plan.word_bytes, depth, cols);
  const ScratchWindow c(8 * plan.word_bytes, rows, cols);
  for (const Window& x : std::array<Window, 3>{a, b, c}) {  // every entry is 1
    std::memset(x.data, 0, x.rows * x.stride);
    for (Index t = 0; t < x.rows * x.stride; t += plan.word_bytes) {
      x.data[t] = 1;
    }
  }
  const Shape shape{static_cast<double>(rows), static_cast<double>(depth),
                    static_cast<double>(cols)};
  const double handicap = plan.calls_blas ? tuning::kBlasHandicap : 1;
  Stopwatch::measure(*plan.record, guessed_cost(plan, shape) / handicap,
                     [&] { packed_submul(plan, c, a, b); });
}

// The guesses for our own plans are all off by about the same factor. That for the BLAS may be far
// off, so its best plan is always timed. Plans that are not timed take the factor of the best.
void time_plans(const WordProducts& products) {
  constexpr Shape kLarge{512, 512, 512};
  std::array<const Plan*, 2> best{};  // of our own, and of the BLAS
  for (const Plan& plan : products.plans) {
    const Plan*& known = best[plan.calls_blas ? 1 : 0];
    known = known == nullptr || guessed_cost(plan, kLarge) < guessed_cost(*known, kLarge) ? &plan
                                                                                          : known;
  }
  for (const bool hopeless : {false, true}) {
    for (const Plan& plan : products.plans) {
      const Plan& first = *best[plan.calls_blas ? 1 : 0];
      const double limit = plan.calls_blas ? 1 : tuning::kHopelessRatio;
      if (plan.record->timed ||
          hopeless != (guessed_cost(plan, kLarge) > limit * guessed_cost(first, kLarge))) {
        continue;
      }
      if (hopeless) {
        plan.record->slowness = first.record->slowness.load();
      } else if (is_usable(plan, products)) {
        time_plan(plan);
      }
    }
  }
}

void time_bit_plan(const BitPlan& plan) {
  constexpr Index kRows = 256;
  constexpr Index kDepth = 4;
  constexpr Index kWords = BitPlan::kMostWords;
  constexpr Index kSize = kRows * kWords;
  const Scratch memory(3 * kSize * 8);
  auto* const words = memory.as<std::uint64_t>();
  std::generate_n(words, 3 * kSize,
                  [x = std::uint64_t{1}]() mutable { return x *= 0x9e3779b97f4a7c15; });
  Stopwatch::measure(*plan.record, plan.term_cost * kRows * 64 * kDepth * 64 * kWords, [&] {
    plan.multiply(words, words + kSize, words + 2 * kSize, kRows, kDepth, kWords);
  });
}

}  // namespace

double plan_cost(const Plan& plan, Shape shape) {
  return guessed_cost(plan, shape) * plan.record->slowness.load(std::memory_order_relaxed);
}

const Plan* best_plan(const WordProducts& products, Shape shape, double rival) {
  const auto choose = [&]() -> std::pair<const Plan*, double> {
    for (double floor = 0;;) {  // plans up to that cost have proved unusable
      std::pair<const Plan*, double> best{nullptr, INFINITY};
      for (const Plan& plan : products.plans) {
        // The rival is never timed, so it is compared with the guess: a slow CPU slows both.
        const double guess = guessed_cost(plan, shape);
        const double cost = guess * plan.record->slowness.load(std::memory_order_relaxed);
        if (guess < rival && floor < cost && cost < best.second) {
          best = {&plan, cost};
        }
      }
      if (best.first == nullptr || is_usable(*best.first, products)) {
        return best;
      }
      floor = best.second;
    }
  };
  const auto [plan, cost] = choose();
  if (plan != nullptr && !plan->record->timed) {
    if (const Stopwatch stopwatch(cost); stopwatch) {
      time_plans(products);
      return choose().first;
    }
  }
  return plan;
}

const BitPlan& best_bit_plan(const Kernel& kernel, double terms) {
  const auto choose = [&] {
    const BitPlan* best = nullptr;
    for (const Group* group : kernel.groups) {
      const BitPlan* const plan = group->bits;
      if (plan != nullptr && (best == nullptr || bit_term_cost(*plan) < bit_term_cost(*best)) &&
          is_sound(*plan)) {
        best = plan;
      }
    }
    if (best == nullptr) {
      throw std::runtime_error("no matrix product over GF(2) passes its check on this CPU");
    }
    return best;
  };
  const BitPlan* best = choose();
  if (!best->record->timed) {
    if (const Stopwatch stopwatch(terms * bit_term_cost(*best)); stopwatch) {
      for (const Group* group : kernel.groups) {
        if (group->bits != nullptr && !group->bits->record->timed && is_sound(*group->bits)) {
          time_bit_plan(*group->bits);
        }
      }
      best = choose();
    }
  }
  return *best;
}

double least_term_cost(const WordProducts& products) {
  double least = products.by_rows.term_cost;
  for (const Plan& plan : products.plans) {
    const double cost = plan.term_cost + plan.reduce_cost / static_cast<double>(plan.max_depth);
    least = plan.record->broken ? least : std::min(least, cost * plan.record->slowness);
  }
  return least;
}

double time_spent_timing() { return timing_spent; }

}  // namespace rpm
