// Streams of bits. The first bit is the lowest of the first byte, and a number starts with its
// lowest.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>

#include "rpm/runtime.hpp"

namespace rpm::detail {

inline void require(bool condition) {
  if (!condition) throw std::invalid_argument("the bytes are not those of such a matrix");
}

// 0, -1, 1, -2, ... become 0, 1, 2, 3, ...
inline std::uint64_t zigzag(std::int64_t x) { return static_cast<std::uint64_t>(x) << 1 ^ x >> 63; }
inline std::int64_t from_zigzag(std::uint64_t x) {
  return static_cast<std::int64_t>(x >> 1 ^ -(x & 1));
}

class BitWriter {
 public:
  // x is less than 2^bits, and `bits` is at most 64.
  void write(std::uint64_t x, int bits) {
    pending_ |= x << used_;
    if (used_ + bits >= 64) {
      flush(8);
      pending_ = used_ == 0 ? 0 : x >> (64 - used_);
    }
    used_ = (used_ + bits) & 63;
  }

  // A number that is usually small: groups of 7 bits, each followed by whether another follows.
  void write_length(Index x) {
    for (; x >= 128; x >>= 7) write((x & 127) | 128, 8);
    write(x, 8);
  }

  // The last byte is filled with zeros.
  std::string finish() {
    flush((used_ + 7) / 8);
    bytes_.resize(size_);
    return std::move(bytes_);
  }

 private:
  void flush(int count) {
    if (size_ + 8 > bytes_.size()) {
      require_memory(4 * static_cast<double>(size_));  // Python copies it once more
      bytes_.resize(2 * size_ + 64);
    }
    std::memcpy(&bytes_[size_], &pending_, 8);
    size_ += count;
  }

  std::string bytes_;
  std::size_t size_ = 0;
  std::uint64_t pending_ = 0;
  int used_ = 0;
};

class BitReader {
 public:
  BitReader(const char* data, Index size) : data_(data), size_(size) {}

  [[nodiscard]] Index bits_left() const { return 8 * size_ - at_; }

  std::uint64_t read(int bits) {
    if (bits > 56) {
      const std::uint64_t low = read(32);
      return low | read(bits - 32) << 32;
    }
    require(bits <= bits_left());
    std::uint64_t word = 0;
    const Index byte = at_ / 8;
    byte + 8 <= size_ ? std::memcpy(&word, data_ + byte, 8)
                      : std::memcpy(&word, data_ + byte, size_ - byte);
    word >>= at_ % 8;
    at_ += bits;
    return word & ((std::uint64_t{1} << bits) - 1);
  }

  Index read_length() {
    std::uint64_t x = 0;
    for (int shift = 0;; shift += 7) {
      require(shift < 63);
      const std::uint64_t group = read(8);
      x |= (group & 127) << shift;
      if (group < 128) return static_cast<Index>(x);
    }
  }

  void finish() { require(bits_left() < 8 && read(static_cast<int>(bits_left())) == 0); }

 private:
  const char* data_;
  Index size_;
  Index at_ = 0;
};

}  // namespace rpm::detail
