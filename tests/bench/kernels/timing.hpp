// What the programs of this folder have in common.
#pragma once

#include <chrono>

template <class Body>
double nanoseconds_of(const Body& body) {
  const auto start = std::chrono::steady_clock::now();
  body();
  return std::chrono::duration<double, std::nano>(std::chrono::steady_clock::now() - start).count();
}
