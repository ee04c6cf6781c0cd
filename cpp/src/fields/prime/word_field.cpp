// GF(p) for odd primes below 2^64, each residue in the narrowest word that holds it.
#include <stdexcept>

#include "fields/byte_field.hpp"
#include "fields/gf2/bit_field.hpp"
#include "fields/lazy.hpp"
#include "fields/planes/plane_field.hpp"
#include "product/choice.hpp"
#include "product/product.hpp"
#include "runtime/session.hpp"
#include "storage/words.hpp"
#include "tuning/fields.hpp"

namespace rpm {
namespace {

template <class Word>
class WordField final : public ByteField {
 public:
  explicit WordField(std::uint64_t p)
      : ByteField(sizeof(Word),
                  sizeof(Word) < 8 ? tuning::kWordBaseSize : tuning::kLongWordBaseSize),
        modulus_(p) {
    if (p == 3) {
      planes_ = std::make_unique<PlaneField>(p, Coefficients{0, 1}, 1);
    }
  }

  [[nodiscard]] const PlaneField* on_planes() const override { return planes_.get(); }

  void submul(Window c, Window a, Window b) const override {
    if (planes_ == nullptr || !planes_->submul_entries(c, a, b)) {
      rpm::submul(products(), c, a, b);
    }
  }

  [[nodiscard]] bool submul_upper(Window c, Window a, Window b) const override {
    return planes_ == nullptr && rpm::submul_upper(products(), c, a, b);
  }

  void scale(Window x, Window entry) const override {
    const Modulus modulus = modulus_;
    const std::uint64_t factor = *entry.at<Word>(0);
    if constexpr (sizeof(Word) == 8) {
      const std::uint64_t scaled = modulus.mul(factor, modulus.radix);
      transform(x, [=](Word y) { return modulus.unscale(Uint128{y} * scaled); });
    } else if (x.cols >= 8) {
      // x - (1 - factor) * x, in vector code.
      auto complement = static_cast<Word>(modulus.sub(1, factor));
      const Window a{reinterpret_cast<unsigned char*>(&complement), 0, 0, 1, 1};
      const auto by_rows = products().by_rows.run;
      parallel_rows(x.rows, static_cast<double>(x.cols),
                    [&](Index i) { by_rows(modulus, x.row(i), a, x.row(i)); });
    } else {
      transform(x, [=](Word y) { return modulus.reduce(y * factor); });
    }
  }

  void negate(Window x) const override {
    const auto p = static_cast<Word>(modulus_.p);
    transform(x, [p](Word y) { return y == 0 ? y : static_cast<Word>(p - y); });
  }

  void invert(Window to, Window entry) const override {
    *to.at<Word>(0) = static_cast<Word>(modulus_.inverse(*entry.at<Word>(0)));
  }

  std::optional<Index> eliminate_in_place(Window x, Index* pivot_rows, Index* pivot_cols,
                                          Window inverses) const override {
    if (modulus_.p == 3 && tuning::fits_in_slices(x.rows, x.cols, 2)) {
      const Index rank = current_kernel().routines->bits.eliminate_trits(x, pivot_rows, pivot_cols);
      for (Index t = 0; t < rank; ++t) {  // each is its own inverse
        inverses.at<Word>(0)[t] = x.at<Word>(pivot_rows[t])[pivot_cols[t]];
      }
      return rank;
    }
    const RealBlocks& blocks = products().blocks;
    if (blocks.eliminate == nullptr || x.rows > RealBlocks::kMostRows ||
        !tuning::fits_in_block(x.rows, x.cols * blocks.entry_bytes)) {
      return std::nullopt;
    }
    return blocks.eliminate(modulus_, x, pivot_rows, pivot_cols, inverses);
  }

  [[nodiscard]] bool solve_in_place(Window b, const Triangle& t, Side side) const override {
    const RealBlocks& blocks = products().blocks;
    const bool pays = unknowns_of(b, side) <= blocks.most_unknowns &&
                      systems_of(b, side) >= tuning::kFewestRealSystems;
    if (pays) {
      blocks.solve(modulus_, b, t, side);
    }
    return pays;
  }

  [[nodiscard]] double term_cost() const override {
    return planes_ != nullptr ? planes_->term_cost() : least_term_cost(products());
  }

  [[nodiscard]] std::uint64_t word_prime() const override { return modulus_.p; }

 private:
  // Those of the kernel in use.
  const WordProducts& products() const {
    const std::size_t kernel = kernel_in_use();
    return products_[kernel].get([&] { return usable_kernels()[kernel].word_products(modulus_); });
  }

  template <class Map>
  static void transform(Window x, const Map& map) {
    parallel_ranges(x.rows, static_cast<double>(x.cols + 1), [&](Index first, Index count) {
      // Copies, which the compiler knows that stores of bytes leave alone.
      const Window part = x.row_range(first, count);
      const Map local = map;
      for (Index i = 0; i < count; ++i) {
        for (Word *y = part.at<Word>(i), *end = y + part.cols; y != end; ++y) {
          *y = static_cast<Word>(local(*y));
        }
      }
    });
  }

  Modulus modulus_;
  std::array<Lazy<WordProducts>, kMostKernels> products_;  // by usable kernel
  std::unique_ptr<PlaneField> planes_;                     // for p = 3
};

}  // namespace

FieldPtr prime_field(std::uint64_t p) {
  const Session session;
  if (!is_prime(p)) {
    throw std::invalid_argument("the modulus " + std::to_string(p) + " is not prime");
  }
  if (p == 2) {
    return bit_field();
  }
  return with_word(
      p, [p](auto word) -> FieldPtr { return std::make_shared<WordField<decltype(word)>>(p); });
}

}  // namespace rpm
