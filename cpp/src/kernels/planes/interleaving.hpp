// Between entries of several bytes and one row for each of their bytes.
#pragma once

#include "kernels/simd/vectors.hpp"

namespace rpm {
namespace {

// With kDeals it goes from the entries to the rows, and without it back.
template <bool kDeals>
class Interleaving {
 public:
  explicit Interleaving(Index size) : size_(size), picks_(16 * size * size) {
    // Sixteen entries are `size` pieces of 16 bytes. Each piece has a shuffle for each row.
    auto* const picks = picks_.as<unsigned char>();
    std::memset(picks, 0x80, 16 * size * size);
    for (Index e = 0, at = 0; e < 16; ++e) {
      for (Index i = 0; i < size; ++i, ++at) {
        if constexpr (kDeals) {
          picks[16 * (i * size + at / 16) + e] = at % 16;
        } else {
          picks[16 * (at / 16 * size + i) + at % 16] = e;
        }
      }
    }
  }

  // Byte i of entry j is rows[i * stride + j].
  void run(unsigned char* rows, Index stride, unsigned char* entries, Index count) const {
    const Index size = size_;
    Index j = 0;
#if RPM_HAS_FMA_AND_LOOKUP
    using Bytes = Lanes<std::uint8_t>;
    for (; j + kVectorBytes <= count; j += kVectorBytes) {
      Bytes given[kLargestInterleaved];
      for (Index i = 0; i < size; ++i) {
        given[i] = kDeals ? Instructions::read_parts(entries + j * size + 16 * i, 16 * size)
                          : load<kVectorBytes>(rows + i * stride + j);
      }
      const auto* picks = picks_.as<unsigned char>();
      for (Index i = 0; i < size; ++i) {
        Bytes x{};
        for (Index t = 0; t < size; ++t, picks += 16) {
          x |= lookup(given[t], Instructions::repeated(picks));
        }
        if constexpr (kDeals) {
          std::memcpy(rows + i * stride + j, &x, sizeof x);
        } else {
          Instructions::write_parts(entries + j * size + 16 * i, 16 * size, x);
        }
      }
    }
#endif
    for (Index i = 0; i < size && j < count; ++i) {
      for (Index t = j; t < count; ++t) {
        (kDeals ? rows[i * stride + t] : entries[t * size + i]) =
            kDeals ? entries[t * size + i] : rows[i * stride + t];
      }
    }
  }

 private:
  Index size_;
  Scratch picks_;
};

// Routines::deal_bytes and Routines::collect_bytes.
template <bool kDeals>
void interleave_bytes(Window rows, unsigned char* entries) {
  Interleaving<kDeals>(rows.rows).run(rows.at<unsigned char>(0), rows.stride, entries, rows.cols);
}

}  // namespace
}  // namespace rpm
