// Random primes, and the chance that one divides a given number.
#pragma once

#include <cstdint>
#include <random>

namespace rpm {

using Prime = std::uint64_t;

// The size of the largest random primes.
inline constexpr int kRandomPrimeBits = 62;

// The system's entropy. It keeps no state that a caller could see, or that a fork could copy.
class Entropy {
 public:
  // Uniform in [0, limit).
  std::uint64_t below(std::uint64_t limit) {
    return std::uniform_int_distribution<std::uint64_t>(0, limit - 1)(device_);
  }
  // Uniform among the primes of that many bits, from 17 to 62.
  Prime prime(int bits);

 private:
  std::random_device device_;
};

// -log2 of a bound on the probability that a random prime of `prime_bits` bits divides a fixed
// non-zero number below 2^number_bits. It is not positive if the bound says nothing.
double confidence_of_prime(int prime_bits, double number_bits);

}  // namespace rpm
