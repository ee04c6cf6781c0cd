#include "images/random_primes.hpp"

#include <algorithm>
#include <cmath>

#include "storage/modulus.hpp"

namespace rpm {

Prime Entropy::prime(int bits) {
  const Prime least = Prime{1} << (bits - 1);
  for (;;) {
    const Prime candidate = (least + below(least)) | 1;
    if (is_prime(candidate)) {
      return candidate;
    }
  }
}

// With x = 2^(prime_bits - 1), the number has at most number_bits / log2(x) prime factors above x,
// and there are more than 3x / (5 ln x) primes from x to 2x (Rosser and Schoenfeld, for x > 20.5).
double confidence_of_prime(int prime_bits, double number_bits) {
  const double log_x = prime_bits - 1;
  const double factors = std::max(number_bits / log_x, 1.0);
  return log_x + std::log2(0.6 / (log_x * std::log(2.0)) / factors);
}

}  // namespace rpm
