// The bytes of a matrix in a saved PLUQ of format 2. doc/saving.rst specifies them; they must not
// change. Whatever the bytes, unpacking gives a valid matrix or a std::invalid_argument.
#pragma once

#include <algorithm>
#include <cstring>
#include <string>

#include "bits.h"
#include "rpm/sparse.hpp"

namespace bridge {

// An entry of a finite field is `count` digits, each of which takes `bytes` bytes in the core and
// is at most `largest`, given in words. In characteristic 2 an entry is one digit, of all its bits.
struct Digits {
  rpm::Index count = 0;
  rpm::Index bytes = 0;
  std::vector<std::uint64_t> largest;

  [[nodiscard]] int top_bits() const { return bit_length(largest.back()); }
  [[nodiscard]] rpm::Index words() const { return static_cast<rpm::Index>(largest.size()); }
};

template <class Word>
void write_words(BitWriter& out, const unsigned char* from, rpm::Index count, int bits) {
  for (rpm::Index k = 0; k < count; ++k) {
    Word word = 0;
    std::memcpy(&word, from + k * sizeof word, sizeof word);
    out.write(word, bits);
  }
}

inline void write_entries(BitWriter& out, const unsigned char* from, rpm::Index entries,
                          const Digits& digits) {
  const rpm::Index count = entries * digits.count;
  const int bits = digits.top_bits();
  switch (digits.bytes) {
    case 1:
      return write_words<std::uint8_t>(out, from, count, bits);
    case 2:
      return write_words<std::uint16_t>(out, from, count, bits);
    case 4:
      return write_words<std::uint32_t>(out, from, count, bits);
    default:
      for (rpm::Index k = 0; k < count; ++k, from += digits.bytes) {
        write_words<std::uint64_t>(out, from, digits.words() - 1, 64);
        write_words<std::uint64_t>(out, from + digits.bytes - 8, 1, bits);
      }
  }
}

template <class Word>
void read_words(BitReader& in, unsigned char* to, rpm::Index count, const Digits& digits) {
  const int bits = digits.top_bits();
  const std::uint64_t largest = digits.largest[0];
  bool reduced = true;
  for (rpm::Index k = 0; k < count; ++k) {
    const auto word = static_cast<Word>(in.read(bits));
    reduced &= word <= largest;
    std::memcpy(to + k * sizeof word, &word, sizeof word);
  }
  require(reduced);
}

inline void read_entries(BitReader& in, unsigned char* to, rpm::Index entries,
                         const Digits& digits) {
  const rpm::Index count = entries * digits.count;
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
      for (rpm::Index k = 0; k < count; ++k, to += digits.bytes) {
        auto* const words = reinterpret_cast<mp_limb_t*>(to);
        for (rpm::Index w = 0; w < digits.words(); ++w) {
          words[w] = in.read(w + 1 < digits.words() ? 64 : digits.top_bits());
        }
        const auto* const largest = reinterpret_cast<const mp_limb_t*>(digits.largest.data());
        require(mpn_cmp(words, largest, digits.words()) <= 0);
      }
  }
}

// A list of rationals is the list of their numerators and then that of their denominators less 1.
// A list of integers starts with the number of bits that each takes, sign included, or with 64 if
// each has its own length.
template <class Get>
void write_integers(BitWriter& out, rpm::Index count, const Get& get, slong less) {
  rpm::NumberAllowance allowance;
  std::uint64_t all = 0;
  for (rpm::Index k = 0; k < count; ++k) {
    all |= COEFF_IS_MPZ(*get(k)) ? ~std::uint64_t{0} : zigzag(*get(k) - less);
  }
  const int bits = bit_length(all);
  out.write(bits, 8);
  rpm::Fraction size;
  std::vector<ulong> limbs;
  for (rpm::Index k = 0; k < count && bits > 0; ++k) {
    if (bits < 64) {
      out.write(zigzag(*get(k) - less), bits);
      continue;
    }
    fmpz* const x = &size.get()->num;
    allowance.take(static_cast<rpm::Index>(fmpz_size(get(k))));
    fmpz_sub_ui(x, get(k), less);
    out.write(fmpz_sgn(x) < 0 ? 1 : 0, 1);
    fmpz_abs(x, x);
    const auto length = static_cast<rpm::Index>(fmpz_bits(x));
    out.write_length(length);
    limbs.resize(length / 64 + 1);
    fmpz_get_ui_array(limbs.data(), static_cast<slong>(limbs.size()), x);
    for (rpm::Index done = 0; done < length; done += 64) {
      out.write(limbs[done / 64], static_cast<int>(std::min<rpm::Index>(length - done, 64)));
    }
  }
}

template <class Get>
void read_integers(BitReader& in, rpm::Index count, const Get& get, slong less) {
  rpm::NumberAllowance allowance;
  const auto bits = static_cast<int>(in.read(8));
  require(bits <= 64);
  std::vector<ulong> limbs;
  for (rpm::Index k = 0; k < count; ++k) {
    fmpz* const x = get(k);
    if (bits < 64) {
      fmpz_set_si(x, from_zigzag(in.read(bits)) + less);
      continue;
    }
    const bool negative = in.read(1) == 1;
    const rpm::Index length = in.read_length();
    require(length <= in.bits_left());
    allowance.take(length / 64);
    limbs.assign(length / 64 + 1, 0);
    for (rpm::Index done = 0; done < length; done += 64) {
      limbs[done / 64] = in.read(static_cast<int>(std::min<rpm::Index>(length - done, 64)));
    }
    fmpz_set_ui_array(x, limbs.data(), static_cast<slong>(limbs.size()));
    if (negative) fmpz_neg(x, x);
    fmpz_add_ui(x, x, less);
  }
}

template <class Get>
void write_rationals(BitWriter& out, rpm::Index count, const Get& get) {
  write_integers(
      out, count, [&](rpm::Index k) { return &get(k)->num; }, 0);
  write_integers(
      out, count, [&](rpm::Index k) { return &get(k)->den; }, 1);
}

template <class Get>
void read_rationals(BitReader& in, rpm::Index count, const Get& get) {
  read_integers(
      in, count, [&](rpm::Index k) { return &get(k)->num; }, 0);
  read_integers(
      in, count, [&](rpm::Index k) { return &get(k)->den; }, 1);
  for (rpm::Index k = 0; k < count; ++k) {
    require(get(k)->den == 1 || fmpq_is_canonical(get(k)) != 0);
  }
}

inline std::string pack(const rpm::Matrix& a, const Digits& digits) {
  BitWriter out;
  for (rpm::Index i = 0; i < a.rows() && a.cols() > 0; ++i) {
    if (rpm::entry_bits(*a.field()) > 1) {
      write_entries(out, a.row(i), a.cols(), digits);
      continue;
    }
    const auto* const words = reinterpret_cast<const std::uint64_t*>(a.row(i));
    for (rpm::Index j = 0; j < a.cols(); j += 64) {
      out.write(words[j / 64], static_cast<int>(std::min<rpm::Index>(a.cols() - j, 64)));
    }
  }
  return out.finish();
}

// `to` is zero, and has the right shape.
inline void unpack(rpm::Matrix& to, const Digits& digits, const char* data, rpm::Index size) {
  BitReader in(data, size);
  for (rpm::Index i = 0; i < to.rows() && to.cols() > 0; ++i) {
    if (rpm::entry_bits(*to.field()) > 1) {
      read_entries(in, to.row(i), to.cols(), digits);
      continue;
    }
    auto* const words = reinterpret_cast<std::uint64_t*>(to.row(i));
    for (rpm::Index j = 0; j < to.cols(); j += 64) {
      words[j / 64] = in.read(static_cast<int>(std::min<rpm::Index>(to.cols() - j, 64)));
    }
  }
  in.finish();
}

// These two take a matrix that is not a window, so that its entries are contiguous.
inline std::string pack(const fmpq_mat_struct* a) {
  BitWriter out;
  write_rationals(out, a->r * a->c, [a](rpm::Index k) { return a->entries + k; });
  return out.finish();
}

inline void unpack(fmpq_mat_struct* to, const char* data, rpm::Index size) {
  BitReader in(data, size);
  read_rationals(in, to->r * to->c, [to](rpm::Index k) { return to->entries + k; });
  in.finish();
}

// Each row is its number of entries, and the gaps before their columns. The values follow.
inline std::string pack(const rpm::SparseMatrix& a, const Digits& digits) {
  BitWriter out;
  for (rpm::Index i = 0; i < a.rows(); ++i) {
    out.write_length(a.starts[i + 1] - a.starts[i]);
    for (rpm::Index k = a.starts[i], next = 0; k < a.starts[i + 1]; next = a.columns[k++] + 1) {
      out.write_length(a.columns[k] - next);
    }
  }
  if (a.field == nullptr) {
    write_rationals(out, a.entries(), [&](rpm::Index k) { return a.fractions[k].get(); });
  }
  for (std::size_t k = 0; k < a.words.size(); k += a.entry_words()) {
    write_entries(out, reinterpret_cast<const unsigned char*>(&a.words[k]), 1, digits);
  }
  return out.finish();
}

// `to` has its field and its number of columns, and no rows.
inline void unpack(rpm::SparseMatrix& to, rpm::Index rows, const Digits& digits, const char* data,
                   rpm::Index size) {
  BitReader in(data, size);
  for (rpm::Index i = 0; i < rows; ++i) {
    for (rpm::Index count = in.read_length(), next = 0; count > 0; --count) {
      const rpm::Index gap = in.read_length();
      require(gap < to.cols - next);
      to.columns.push_back(next + gap);
      next += gap + 1;
    }
    to.end_row();
  }
  if (to.field == nullptr) {
    to.fractions.resize(to.entries());
    read_rationals(in, to.entries(), [&](rpm::Index k) { return to.fractions[k].get(); });
  }
  to.words.resize(to.entries() * to.entry_words());
  for (std::size_t k = 0; k < to.words.size(); k += to.entry_words()) {
    read_entries(in, reinterpret_cast<unsigned char*>(&to.words[k]), 1, digits);
  }
  in.finish();
  rpm::check(to);
}

}  // namespace bridge
