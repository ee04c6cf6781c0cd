// Keeping the core's threads out of Sage's hooks for GMP's memory.
//
// Those call malloc between raising and lowering one counter of cysignals, which an interrupt
// clears. A thread that is in between then leaves it at -1, and every later Ctrl-C is lost. So
// while any call of ours runs, the hooks serve only the thread that holds the GIL.
#pragma once

#include <Python.h>
#include <dlfcn.h>
#include <gmp.h>

#include <cstdlib>
#include <cstring>

namespace bridge {

// enter() and leave() nest, and are called with the GIL held.
class GmpHooks {
 public:
  static void enter() {
    if (depth_++ > 0) return;
    Hooks now{};
    mp_get_memory_functions(&now.allocate, &now.reallocate, &now.release);
    if (now.allocate != last_seen_) {
      last_seen_ = now.allocate;
      are_sages_ = is_in_sage(reinterpret_cast<void*>(now.allocate));
      sages_ = are_sages_ ? now : sages_;
    }
    if (are_sages_) mp_set_memory_functions(allocate, reallocate, release);
  }

  static void leave() {
    if (--depth_ > 0 || !are_sages_) return;
    Hooks now{};
    mp_get_memory_functions(&now.allocate, nullptr, nullptr);
    if (now.allocate == allocate) {
      mp_set_memory_functions(sages_.allocate, sages_.reallocate, sages_.release);
    }
  }

 private:
  struct Hooks {
    void* (*allocate)(std::size_t);
    void* (*reallocate)(void*, std::size_t, std::size_t);
    void (*release)(void*, std::size_t);
  };

  // Other hooks may not use malloc. A wheel of Sage has a GMP of its own, and leaves ours alone.
  static bool is_in_sage(void* function) {
    Dl_info info{};
    return dladdr(function, &info) != 0 && std::strstr(info.dli_fname, "sage/ext/memory") != nullptr;
  }

  // A failure is left to Sage's hook too, which reports it.
  static void* allocate(std::size_t size) {
    void* const data = PyGILState_Check() != 0 ? nullptr : std::malloc(size);
    return data != nullptr ? data : sages_.allocate(size);
  }
  static void* reallocate(void* old, std::size_t old_size, std::size_t size) {
    void* const data = PyGILState_Check() != 0 || size == 0 ? nullptr : std::realloc(old, size);
    return data != nullptr ? data : sages_.reallocate(old, old_size, size);
  }
  static void release(void* data, std::size_t size) {
    PyGILState_Check() != 0 ? sages_.release(data, size) : std::free(data);
  }

  static inline Hooks sages_{};
  static inline void* (*last_seen_)(std::size_t) = nullptr;
  static inline bool are_sages_ = false;
  static inline int depth_ = 0;
};

}  // namespace bridge
