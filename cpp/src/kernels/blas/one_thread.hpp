// Keeps the BLAS on the thread that calls it.
#pragma once

namespace rpm {

// The core shares work between threads itself. While one of these objects lives, a call to the BLAS
// from its thread starts no others. The BLAS's own settings are put back afterwards, and a fork
// waits until no such object lives, so a child inherits them intact.
class OneBlasThread {
 public:
  OneBlasThread();
  ~OneBlasThread();
  OneBlasThread(const OneBlasThread&) = delete;
  OneBlasThread& operator=(const OneBlasThread&) = delete;

 private:
  int saved_ = 0;  // this thread's own setting, for a BLAS that keeps one for each thread
};

}  // namespace rpm
