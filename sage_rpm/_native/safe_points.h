// Holding back Ctrl-C and alarm() while Sage computes with its elements.
//
// That arithmetic runs under cysignals' sig_on(), which an interrupt leaves by a jump from wherever
// it is. A jump out of malloc keeps its lock for good. While cysignals' block_sigint is not zero,
// the interrupt waits instead, and the next sig_on() or sig_check() raises it.
//
// One operation may run for hours, though. So a timer of CPU time looks in on it. An interrupt that
// has waited too long is let through after all, at a moment when the C library is not running.
#pragma once

#include <Python.h>
#include <dlfcn.h>
#include <pthread.h>
#include <sys/time.h>
#include <sys/ucontext.h>

#include <cerrno>
#include <csignal>

namespace bridge {

// Where the signal found its thread, or null on a system that is not known here.
inline void* interrupted_address([[maybe_unused]] const ucontext_t& context) {
#if defined(__linux__) && defined(__x86_64__)
  return reinterpret_cast<void*>(context.uc_mcontext.gregs[REG_RIP]);
#elif defined(__linux__) && defined(__aarch64__)
  return reinterpret_cast<void*>(context.uc_mcontext.pc);
#elif defined(__APPLE__) && defined(__x86_64__)
  return reinterpret_cast<void*>(context.uc_mcontext->__ss.__rip);
#elif defined(__APPLE__) && defined(__aarch64__)
  return reinterpret_cast<void*>(__darwin_arm_thread_state64_get_pc(context.uc_mcontext->__ss));
#else
  return nullptr;
#endif
}

inline void* library_at(const void* address) {
  Dl_info info{};
  return address != nullptr && dladdr(address, &info) != 0 ? info.dli_fbase : nullptr;
}

// `Signals` is cysignals' state. enter() and leave() nest, and are called with the GIL held.
template <class Signals>
class SafePoints {
 public:
  static void enter(Signals& signals) {
    if (signals_ == nullptr) {
      signals_ = &signals;
      allocator_ = library_at(dlsym(RTLD_DEFAULT, "malloc"));
      pthread_atfork(nullptr, nullptr, forget_other_threads);
    }
    ++own_depth_;
    if (depth_ == 0) {
      outer_block_ = signals.block_sigint;
      signals.block_sigint = outer_block_ + 1;
      waited_ = 0;
      has_timer_ = start_timer();
    }
    depth_ = depth_ + 1;
  }

  static void leave() {
    --own_depth_;
    depth_ = depth_ - 1;
    if (depth_ == 0) release();
  }

 private:
  static constexpr int kTickMicroseconds = 25000;
  static constexpr int kPatience = 4;  // in ticks

  // The count is put back, not lowered: cysignals clears it after every jump, as for PARI's errors.
  static void release() {
    const itimerval never{};
    if (has_timer_) setitimer(ITIMER_VIRTUAL, &never, nullptr);
    signals_->block_sigint = outer_block_;
  }

  static void forget_other_threads() {
    if (depth_ > 0 && own_depth_ == 0) release();
    depth_ = own_depth_;
  }

  // A program that uses this timer, or its signal, keeps them. Our handler stays once it is set,
  // since a last tick may be on its way to another thread.
  static bool start_timer() {
    struct sigaction action {};
    sigaction(SIGVTALRM, nullptr, &action);
    if (action.sa_handler == SIG_DFL) {
      action.sa_sigaction = tick;
      action.sa_flags = SA_SIGINFO | SA_RESTART;
      sigaction(SIGVTALRM, &action, nullptr);
    }
    const itimerval ticks{{0, kTickMicroseconds}, {0, kTickMicroseconds}};
    itimerval other{};
    if (action.sa_sigaction != tick || setitimer(ITIMER_VIRTUAL, &ticks, &other) != 0) return false;
    if (timerisset(&other.it_value)) setitimer(ITIMER_VIRTUAL, &other, nullptr);
    return !timerisset(&other.it_value);
  }

  static void tick(int /*signal*/, siginfo_t* /*info*/, void* context) {
    Signals& signals = *signals_;
    if (depth_ == 0) return;
    const int saved_errno = errno;
    const int pending = signals.interrupt_received;
    waited_ = pending == 0 ? 0 : waited_ + 1;
    if (pending != 0 && signals.sig_on_count == 0) {
      PyErr_SetInterrupt();  // it came during an operation, and no other has followed
    } else if (PyGILState_Check() != 0 && signals.block_sigint <= 1) {
      // With the GIL, this is the thread that is under sig_on().
      if (waited_ >= kPatience &&
          library_at(interrupted_address(*static_cast<ucontext_t*>(context))) != allocator_) {
        signals.block_sigint = 0;
        raise(pending);  // it returns only if PARI holds the interrupt back too
      }
      signals.block_sigint = 1;
    }
    errno = saved_errno;
  }

  static inline Signals* signals_ = nullptr;
  static inline void* allocator_ = nullptr;  // the library that holds malloc
  static inline volatile std::sig_atomic_t depth_ = 0;
  static inline volatile std::sig_atomic_t waited_ = 0;
  static inline thread_local int own_depth_ = 0;
  static inline int outer_block_ = 0;
  static inline bool has_timer_ = false;
};

template <class Signals>
void enter_safe_points(Signals& signals) {
  SafePoints<Signals>::enter(signals);
}
template <class Signals>
void leave_safe_points(Signals& /*signals*/) {
  SafePoints<Signals>::leave();
}

}  // namespace bridge
