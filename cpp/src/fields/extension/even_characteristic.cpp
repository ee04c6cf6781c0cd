// GF(2^k): bit i of an entry is the coefficient of x^i.
#include <algorithm>
#include <utility>

#include "fields/extension/extension_field.hpp"

namespace rpm {
namespace {

// An entry is one T, or several when T has 64 bits.
template <class T>
class EvenExtension final : public ExtensionField {
 public:
  EvenExtension(FieldPtr base, const Coefficients& modulus)
      : ExtensionField(std::move(base), modulus, words_for(modulus) * sizeof(T)),
        words_(words_for(modulus)),
        top_(static_cast<T>(T{1} << ((degree() - 1) % kBits))),
        modulus_(words_) {
    for (Index i = 0; i <= degree() && i < words_ * kBits; ++i) {
      modulus_[i / kBits] |= static_cast<T>(modulus[i] << (i % kBits));
    }
  }

 private:
  static constexpr Index kBits = 8 * sizeof(T);

  static Index words_for(const Coefficients& modulus) {
    return (static_cast<Index>(modulus.size()) - 2) / kBits + 1;
  }

  [[nodiscard]] T* words(Window x, Index i) const { return reinterpret_cast<T*>(bytes(x, i)); }

  void add_times_x(Window to, Window from) const override {
    for (Index i = 0; i < to.rows; ++i) {
      if (words_ == 1) {
        add_short(words(to, i), words(from, i), to.cols);
      } else {
        add_long(words(to, i), words(from, i), to.cols);
      }
    }
  }

  void add_short(T* __restrict to, const T* from, Index count) const {
    const T top = top_;
    const T modulus = modulus_[0];
    for (Index j = 0; j < count; ++j) {
      const auto overflow = static_cast<T>((from[j] & top) == 0 ? 0 : ~T{0});
      to[j] ^= static_cast<T>((from[j] + from[j]) ^ (overflow & modulus));
    }
  }

  void add_long(T* __restrict to, const T* from, Index count) const {
    const Index size = words_;
    const T* const modulus = modulus_.data();
    for (Index j = 0; j < count; ++j, to += size, from += size) {
      const auto overflow = static_cast<T>(-static_cast<T>((from[size - 1] & top_) != 0));
      to[0] ^= (from[0] << 1) ^ (overflow & modulus[0]);
      for (Index w = 1; w < size; ++w) {
        to[w] ^= (from[w] << 1) ^ (from[w - 1] >> (kBits - 1)) ^ (overflow & modulus[w]);
      }
    }
  }

  // Eight entries at a time: one byte of each makes an 8 x 8 matrix of bits, which is transposed.
  void spread_coefficients(Window to, Window row) const override {
    const Index k = degree();
    const Index size = entry_bytes();
    for (Index j = 0; j < row.cols; j += 8) {
      const unsigned char* const source = bytes(row, 0, j);
      const Index count = std::min<Index>(8, row.cols - j);
      for (Index i = 0; i < k; i += 8) {
        std::uint64_t square = 0;
        for (Index e = 0; e < count; ++e)
          square |= std::uint64_t{source[e * size + i / 8]} << 8 * e;
        for (Index bit = 0; bit < 8 && i + bit < k; ++bit) {
          const std::uint64_t column = (square >> bit) & 0x0101010101010101U;
          to.data[(i + bit) * to.stride + j / 8] = (column * 0x0102040810204080U) >> 56;
        }
      }
    }
  }

  void read(std::uint64_t* to, Window entry) const override {
    const unsigned char* const source = bytes(entry, 0);
    for (Index i = 0; i < degree(); ++i) to[i] = (source[i / 8] >> (i % 8)) & 1;
  }

  void write(Window entry, const std::uint64_t* from) const override {
    clear(entry);
    unsigned char* const target = bytes(entry, 0);
    for (Index i = 0; i < degree(); ++i) target[i / 8] |= from[i] << (i % 8);
  }

  Index words_;
  T top_;                   // the bit of x^(k-1) in an entry's last word
  std::vector<T> modulus_;  // with its leading term, if an entry has room for it
};

}  // namespace

FieldPtr even_extension_field(FieldPtr base, const Coefficients& modulus) {
  const std::size_t k = modulus.size() - 1;
  if (k <= 8) return std::make_shared<EvenExtension<std::uint8_t>>(std::move(base), modulus);
  if (k <= 16) return std::make_shared<EvenExtension<std::uint16_t>>(std::move(base), modulus);
  if (k <= 32) return std::make_shared<EvenExtension<std::uint32_t>>(std::move(base), modulus);
  return std::make_shared<EvenExtension<std::uint64_t>>(std::move(base), modulus);
}

}  // namespace rpm
