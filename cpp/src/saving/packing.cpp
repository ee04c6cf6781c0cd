#include "rpm/detail/packing.hpp"

#include <algorithm>
#include <cstring>

#include "saving/bit_streams.hpp"
#include "storage/modulus.hpp"

namespace rpm::detail {
namespace {

int top_bits(const Digits& digits) { return bit_length(digits.largest.back()); }
Index words_of(const Digits& digits) { return static_cast<Index>(digits.largest.size()); }

template <class Word>
void write_words(BitWriter& out, const unsigned char* from, Index count, int bits) {
  for (Index k = 0; k < count; ++k) {
    Word word = 0;
    std::memcpy(&word, from + k * sizeof word, sizeof word);
    out.write(word, bits);
  }
}

void write_entries(BitWriter& out, const unsigned char* from, Index entries, const Digits& digits) {
  const Index count = entries * digits.count;
  const int bits = top_bits(digits);
  switch (digits.bytes) {
    case 1:
      return write_words<std::uint8_t>(out, from, count, bits);
    case 2:
      return write_words<std::uint16_t>(out, from, count, bits);
    case 4:
      return write_words<std::uint32_t>(out, from, count, bits);
    default:
      for (Index k = 0; k < count; ++k, from += digits.bytes) {
        write_words<std::uint64_t>(out, from, words_of(digits) - 1, 64);
        write_words<std::uint64_t>(out, from + digits.bytes - 8, 1, bits);
      }
  }
}

template <class Word>
void read_words(BitReader& in, unsigned char* to, Index count, const Digits& digits) {
  const int bits = top_bits(digits);
  const std::uint64_t largest = digits.largest[0];
  bool reduced = true;
  for (Index k = 0; k < count; ++k) {
    const auto word = static_cast<Word>(in.read(bits));
    reduced &= word <= largest;
    std::memcpy(to + k * sizeof word, &word, sizeof word);
  }
  require(reduced);
}

void read_entries(BitReader& in, unsigned char* to, Index entries, const Digits& digits) {
  const Index count = entries * digits.count;
  switch (digits.bytes) {
    case 1:
      return read_words<std::uint8_t>(in, to, count, digits);
    case 2:
      return read_words<std::uint16_t>(in, to, count, digits);
    case 4:
      return read_words<std::uint32_t>(in, to, count, digits);
    case 8:
      return read_words<std::uint64_t>(in, to, count, digits);
    default:
      for (Index k = 0; k < count; ++k, to += digits.bytes) {
        auto* const words = reinterpret_cast<mp_limb_t*>(to);
        for (Index w = 0; w < words_of(digits); ++w) {
          words[w] = in.read(w + 1 < words_of(digits) ? 64 : top_bits(digits));
        }
        const auto* const largest = reinterpret_cast<const mp_limb_t*>(digits.largest.data());
        require(mpn_cmp(words, largest, words_of(digits)) <= 0);
      }
  }
}

// A list of rationals is the list of their numerators and then that of their denominators less 1.
// A list of integers starts with the number of bits that each takes, sign included, or with 64 if
// each has its own length.
template <class Get>
void write_integers(BitWriter& out, Index count, const Get& get, slong less) {
  NumberAllowance allowance;
  std::uint64_t all = 0;
  for (Index k = 0; k < count; ++k) {
    all |= COEFF_IS_MPZ(*get(k)) ? ~std::uint64_t{0} : zigzag(*get(k) - less);
  }
  const int bits = bit_length(all);
  out.write(bits, 8);
  Fraction size;
  std::vector<ulong> limbs;
  for (Index k = 0; k < count && bits > 0; ++k) {
    if (bits < 64) {
      out.write(zigzag(*get(k) - less), bits);
      continue;
    }
    fmpz* const x = &size.get()->num;
    allowance.take(static_cast<Index>(fmpz_size(get(k))));
    fmpz_sub_ui(x, get(k), less);
    out.write(fmpz_sgn(x) < 0 ? 1 : 0, 1);
    fmpz_abs(x, x);
    const auto length = static_cast<Index>(fmpz_bits(x));
    out.write_length(length);
    limbs.resize(length / 64 + 1);
    fmpz_get_ui_array(limbs.data(), static_cast<slong>(limbs.size()), x);
    for (Index done = 0; done < length; done += 64) {
      out.write(limbs[done / 64], static_cast<int>(std::min<Index>(length - done, 64)));
    }
  }
}

template <class Get>
void read_integers(BitReader& in, Index count, const Get& get, slong less) {
  NumberAllowance allowance;
  const auto bits = static_cast<int>(in.read(8));
  require(bits <= 64);
  std::vector<ulong> limbs;
  for (Index k = 0; k < count; ++k) {
    fmpz* const x = get(k);
    if (bits < 64) {
      fmpz_set_si(x, from_zigzag(in.read(bits)) + less);
      continue;
    }
    const bool negative = in.read(1) == 1;
    const Index length = in.read_length();
    require(length <= in.bits_left());
    allowance.take(length / 64);
    limbs.assign(length / 64 + 1, 0);
    for (Index done = 0; done < length; done += 64) {
      limbs[done / 64] = in.read(static_cast<int>(std::min<Index>(length - done, 64)));
    }
    fmpz_set_ui_array(x, limbs.data(), static_cast<slong>(limbs.size()));
    if (negative) fmpz_neg(x, x);
    fmpz_add_ui(x, x, less);
  }
}

template <class Get>
void write_rationals(BitWriter& out, Index count, const Get& get) {
  write_integers(
      out, count, [&](Index k) { return &get(k)->num; }, 0);
  write_integers(
      out, count, [&](Index k) { return &get(k)->den; }, 1);
}

template <class Get>
void read_rationals(BitReader& in, Index count, bool integral, const Get& get) {
  read_integers(
      in, count, [&](Index k) { return &get(k)->num; }, 0);
  read_integers(
      in, count, [&](Index k) { return &get(k)->den; }, 1);
  for (Index k = 0; k < count; ++k) {
    require(get(k)->den == 1 || (!integral && fmpq_is_canonical(get(k)) != 0));
  }
}

}  // namespace

std::string pack(const Matrix& a, const Digits& digits) {
  BitWriter out;
  for (Index i = 0; i < a.rows() && a.cols() > 0; ++i) {
    if (entry_bits(*a.field()) > 1) {
      write_entries(out, a.row(i), a.cols(), digits);
      continue;
    }
    const auto* const words = reinterpret_cast<const std::uint64_t*>(a.row(i));
    for (Index j = 0; j < a.cols(); j += 64) {
      out.write(words[j / 64], static_cast<int>(std::min<Index>(a.cols() - j, 64)));
    }
  }
  return out.finish();
}

void unpack(Matrix& to, const Digits& digits, const char* data, Index size) {
  BitReader in(data, size);
  for (Index i = 0; i < to.rows() && to.cols() > 0; ++i) {
    if (entry_bits(*to.field()) > 1) {
      read_entries(in, to.row(i), to.cols(), digits);
      continue;
    }
    auto* const words = reinterpret_cast<std::uint64_t*>(to.row(i));
    for (Index j = 0; j < to.cols(); j += 64) {
      words[j / 64] = in.read(static_cast<int>(std::min<Index>(to.cols() - j, 64)));
    }
  }
  in.finish();
}

std::string pack(const fmpq_mat_struct* a) {
  BitWriter out;
  write_rationals(out, a->r * a->c, [a](Index k) { return a->entries + k; });
  return out.finish();
}

void unpack(fmpq_mat_struct* to, const Digits& digits, const char* data, Index size) {
  BitReader in(data, size);
  read_rationals(in, to->r * to->c, digits.integral, [to](Index k) { return to->entries + k; });
  in.finish();
}

// Each row is its number of entries, and the gaps before their columns. The values follow.
std::string pack(const SparseMatrix& a, const Digits& digits) {
  BitWriter out;
  for (Index i = 0; i < a.rows(); ++i) {
    out.write_length(a.starts[i + 1] - a.starts[i]);
    for (Index k = a.starts[i], next = 0; k < a.starts[i + 1]; next = a.columns[k++] + 1) {
      out.write_length(a.columns[k] - next);
    }
  }
  if (a.field == nullptr) {
    write_rationals(out, a.entries(), [&](Index k) { return a.fractions[k].get(); });
  }
  for (std::size_t k = 0; k < a.words.size(); k += a.entry_words()) {
    write_entries(out, reinterpret_cast<const unsigned char*>(&a.words[k]), 1, digits);
  }
  return out.finish();
}

void unpack(SparseMatrix& to, Index rows, const Digits& digits, const char* data, Index size) {
  BitReader in(data, size);
  for (Index i = 0; i < rows; ++i) {
    for (Index count = in.read_length(), next = 0; count > 0; --count) {
      const Index gap = in.read_length();
      require(gap < to.cols - next);
      to.columns.push_back(next + gap);
      next += gap + 1;
    }
    to.end_row();
  }
  if (to.field == nullptr) {
    to.fractions.resize(to.entries());
    read_rationals(in, to.entries(), digits.integral,
                   [&](Index k) { return to.fractions[k].get(); });
  }
  to.words.resize(to.entries() * to.entry_words());
  for (std::size_t k = 0; k < to.words.size(); k += to.entry_words()) {
    read_entries(in, reinterpret_cast<unsigned char*>(&to.words[k]), 1, digits);
  }
  in.finish();
  check(to);
}

}  // namespace rpm::detail
