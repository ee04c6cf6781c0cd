#include "runtime/session.hpp"

#include <chrono>

#include "runtime/scratch.hpp"
#include "runtime/team.hpp"
#include "tuning/runtime.hpp"

namespace rpm {
namespace {

using Clock = std::chrono::steady_clock;

class Loop;

struct State {
  bool in_session = false;
  const Monitor* monitor = nullptr;
  double progress = -1;
  double unpolled = 0;
  Index shared_loops = 0;
  int alone = 0;
  Clock::time_point next_poll{};
  Team* team = nullptr;  // owned by the outermost Session; a pointer keeps State trivial
  Loop* loop = nullptr;  // the shared loop that this thread is in
};

thread_local State this_state;

class Loop final : public Job {
 public:
  Loop(Index count, double cost, detail::Task task, const void* body)
      : count_(count), task_cost_(cost / static_cast<double>(count)), task_(task), body_(body) {}

  void run() override {
    this_state.loop = this;
    guard([this] {
      for (Index i = next_++; i < count_ && !failed_; i = next_++) {
        task_(body_, i);
        checkpoint(task_cost_);
      }
    });
    this_state.loop = nullptr;
  }

  // Keeps the first exception that `step` throws on any thread.
  template <class Step>
  void guard(const Step& step) {
    try {
      step();
    } catch (...) {
      if (!failed_.exchange(true)) {
        error_ = std::current_exception();
      }
    }
  }

  [[nodiscard]] bool failed() const { return failed_; }
  void rethrow() const {
    if (failed_) {
      std::rethrow_exception(error_);
    }
  }

 private:
  Index count_;
  double task_cost_;
  detail::Task task_;
  const void* body_;
  std::atomic<Index> next_{0};
  std::atomic<bool> failed_{false};
  std::exception_ptr error_;
};

}  // namespace

Monitor::Monitor(Callback callback, void* context)
    : callback_(callback), context_(context), outer_(this_state.monitor) {
  this_state.monitor = this;
}

Monitor::~Monitor() { this_state.monitor = outer_; }

Session::Session() : outermost_(!this_state.in_session && this_state.loop == nullptr) {
  if (outermost_) {
    State& state = this_state;
    state.in_session = true;
    state.progress = -1;
    state.unpolled = 0;
    state.next_poll = {};
    state.shared_loops = 0;
  }
}

Session::~Session() {
  if (outermost_) {
    State& state = this_state;
    state.in_session = false;
    delete state.team;
    state.team = nullptr;
    Scratch::trim();
  }
}

Alone::Alone() { ++this_state.alone; }

Alone::~Alone() { --this_state.alone; }

Index Session::shared_loops() { return this_state.shared_loops; }

void checkpoint(double cost) {
  State& state = this_state;
  state.unpolled += cost;
  if (state.unpolled < tuning::kPollCost) {
    return;
  }
  state.unpolled = 0;
  if (state.loop != nullptr && state.loop->failed()) {
    throw Interrupted();
  }
  if (state.monitor == nullptr) {
    return;
  }
  const Clock::time_point now = Clock::now();
  if (now >= state.next_poll) {
    // The first look only starts the clock: a short call never reaches the Monitor.
    const bool started = state.next_poll != Clock::time_point{};
    if (started && !state.monitor->proceed(state.progress)) {
      throw Interrupted();
    }
    use_default_floating_point();  // whatever the Monitor did
    state.next_poll = Clock::now() + tuning::kPollInterval;
  }
}

void report_progress(double share) { this_state.progress = share; }

int threads_for(double cost) {
  if (cost < 2 * tuning::kCostPerThread) {
    return 1;
  }
  const State& state = this_state;
  if (!state.in_session || state.loop != nullptr || state.alone > 0) {
    return 1;
  }
  const double running = state.team == nullptr ? 1 : state.team->size() + 1;
  const double worth =
      std::max(std::min(running, cost / tuning::kCostPerThread), cost / tuning::kStartCost);
  return static_cast<int>(std::min<double>(num_threads(), worth));
}

void detail::run_tasks(Index count, double cost, Task task, const void* body) {
  const Index threads = count < 2 ? 1 : std::min<Index>(count, threads_for(cost));
  if (threads == 1) {
    for (Index i = 0; i < count; ++i) {
      task(body, i);
      checkpoint(cost / static_cast<double>(count));
    }
    return;
  }
  State& state = this_state;
  if (state.team == nullptr) {
    state.team = new Team;
  }
  state.team->grow_to(static_cast<int>(threads) - 1);
  ++state.shared_loops;
  Loop loop(count, cost, task, body);
  state.team->open(loop);
  loop.run();
  state.team->close();
  state.loop = &loop;
  while (!state.team->idle()) {
    if (!loop.failed()) {
      loop.guard([] { checkpoint(tuning::kPollCost); });
    }
    std::this_thread::yield();
  }
  state.loop = nullptr;
  loop.rethrow();
}

}  // namespace rpm
