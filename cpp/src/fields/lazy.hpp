// An object that is made when it is first needed.
#pragma once

#include <atomic>
#include <memory>

namespace rpm {

// It holds no lock, which a fork could find taken. Of two threads that make the object, one wins.
template <class T>
class Lazy {
 public:
  Lazy() = default;
  ~Lazy() { delete value_.load(); }
  Lazy(const Lazy&) = delete;
  Lazy& operator=(const Lazy&) = delete;

  // `make` returns a T.
  template <class Make>
  const T& get(const Make& make) const {
    T* known = value_.load(std::memory_order_acquire);
    if (known == nullptr) {
      std::unique_ptr<T> made(new T(make()));
      known = value_.compare_exchange_strong(known, made.get()) ? made.release() : known;
    }
    return *known;
  }

 private:
  mutable std::atomic<T*> value_{nullptr};
};

}  // namespace rpm
