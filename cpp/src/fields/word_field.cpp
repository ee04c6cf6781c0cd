// GF(p) for odd primes below 2^64, each residue in the narrowest word that holds it.
#include <stdexcept>

#include "fields/bit_field.hpp"
#include "fields/byte_field.hpp"
#include "fields/words.hpp"
#include "kernels/product.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

template <class Word>
class WordField final : public ByteField {
 public:
  explicit WordField(std::uint64_t p) : ByteField(sizeof(Word), 16), modulus_(p) {
    for (const Kernel* kernel : usable_kernels()) {
      products_.push_back(kernel->word_products(modulus_));
    }
  }

  void submul(Block c, Block a, Block b) const override {
    rpm::submul(products_[kernel_in_use()], c, a, b);
  }

  void scale(Block x, Block entry) const override {
    const Modulus modulus = modulus_;
    const std::uint64_t factor = *entry.at<Word>(0);
    if constexpr (sizeof(Word) == 8) {
      const std::uint64_t scaled = modulus.mul(factor, modulus.radix);
      transform(x, [=](Word y) { return modulus.unscale(Uint128{y} * scaled); });
    } else {
      transform(x, [=](Word y) { return modulus.reduce(y * factor); });
    }
  }

  void negate(Block x) const override {
    const auto p = static_cast<Word>(modulus_.p);
    transform(x, [p](Word y) { return y == 0 ? y : static_cast<Word>(p - y); });
  }

  void invert(Block to, Block entry) const override {
    *to.at<Word>(0) = static_cast<Word>(modulus_.inverse(*entry.at<Word>(0)));
  }

  [[nodiscard]] std::uint64_t word_prime() const override { return modulus_.p; }

 private:
  template <class Map>
  static void transform(Block x, const Map& map) {
    parallel_rows(x.rows, static_cast<double>(x.cols + 1), [=](Index i) {
      for (Word *y = x.at<Word>(i), *end = y + x.cols; y != end; ++y) {
        *y = static_cast<Word>(map(*y));
      }
    });
  }

  Modulus modulus_;
  std::vector<WordProducts> products_;  // for each usable kernel
};

}  // namespace

FieldPtr prime_field(std::uint64_t p) {
  if (n_is_prime(p) == 0) {
    throw std::invalid_argument("the modulus " + std::to_string(p) + " is not prime");
  }
  if (p == 2) {
    return bit_field();
  }
  return with_word(
      p, [p](auto word) -> FieldPtr { return std::make_shared<WordField<decltype(word)>>(p); });
}

}  // namespace rpm
