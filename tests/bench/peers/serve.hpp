// What every peer shares: it reads one matrix, then eliminates a fresh copy of it on request.
//
// A peer is started as `PEER FILE`. The file holds decimal integers: the numbers of rows and of
// columns, the characteristic p, the degree k, the k + 1 coefficients of the field's modulus, then
// k coefficients for each entry, row by row.
//
// A request, on standard input, is a time limit in seconds, or 0 for none. The answer is a line
// with the seconds that the elimination took and the rank that it found, or "declined" if the peer
// cannot work over the field. A peer that reaches the limit is ended by SIGALRM.
#pragma once

#include <sys/time.h>

#include <cctype>
#include <charconv>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <exception>
#include <fstream>
#include <iostream>
#include <stdexcept>
#include <string>
#include <vector>

namespace bench {

class Input {
 public:
  explicit Input(const char* path) : file_(path), rows_(word()), cols_(word()), prime_(token()) {
    modulus_.resize(word() + 1);
    for (auto& coefficient : modulus_) coefficient = word();
  }

  [[nodiscard]] std::int64_t rows() const { return rows_; }
  [[nodiscard]] std::int64_t cols() const { return cols_; }
  [[nodiscard]] const std::string& characteristic() const { return prime_; }
  [[nodiscard]] std::uint64_t word_prime() const { return std::stoull(prime_); }
  [[nodiscard]] const std::vector<std::int64_t>& modulus() const { return modulus_; }

  // The next integer, as text.
  const std::string& token() {
    auto& buffer = *file_.rdbuf();
    token_.clear();
    int c = buffer.sbumpc();
    while (std::isspace(c) != 0) c = buffer.sbumpc();
    for (; std::isgraph(c) != 0; c = buffer.sbumpc()) token_.push_back(static_cast<char>(c));
    if (token_.empty()) throw std::runtime_error("the input ends too soon");
    return token_;
  }

  // The next integer, which is below 2^64. Those from 2^63 on wrap around.
  std::int64_t word() {
    const std::string& text = token();
    std::uint64_t value = 0;
    if (std::from_chars(text.data(), text.data() + text.size(), value).ec != std::errc()) {
      throw std::runtime_error("not a word: " + text);
    }
    return static_cast<std::int64_t>(value);
  }

 private:
  std::ifstream file_;
  std::string token_;
  std::int64_t rows_;
  std::int64_t cols_;
  std::string prime_;
  std::vector<std::int64_t> modulus_;
};

inline void set_alarm(double seconds) {
  itimerval timer{};
  timer.it_value.tv_sec = static_cast<time_t>(seconds);
  timer.it_value.tv_usec = static_cast<suseconds_t>(std::fmod(seconds, 1) * 1e6);
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// Answers requests until standard input ends. Only `eliminate`, which returns the rank, is timed.
template <class Restore, class Eliminate>
void serve(Restore restore, Eliminate eliminate) {
  for (double limit = 0; std::cin >> limit;) {
    restore();
    set_alarm(limit);
    const auto start = std::chrono::steady_clock::now();
    const auto rank = eliminate();
    const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
    set_alarm(0);
    std::cout << elapsed.count() << ' ' << rank << std::endl;
  }
}

inline void decline() {
  for (double limit = 0; std::cin >> limit;) std::cout << "declined" << std::endl;
}

// The main() of a peer.
inline int run(int argc, char** argv, void (*peer)(Input&)) try {
  if (argc != 2) throw std::invalid_argument("expected one argument, the matrix file");
  Input input(argv[1]);
  peer(input);
  return 0;
} catch (const std::exception& error) {
  std::cerr << argv[0] << ": " << error.what() << '\n';
  return 1;
}

}  // namespace bench
