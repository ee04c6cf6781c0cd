#include "structured/square.hpp"

#include <algorithm>
#include <cstring>

#include "tuning/elimination.hpp"

namespace rpm {
namespace {

constexpr Index kBand = 64;  // a multiple of the entries in a word

}  // namespace

bool is_symmetric(const Ring& ring, Window a) {
  if (a.rows != a.cols) {
    return false;
  }
  const ScratchWindow band(ring, kBand, a.cols);
  // Over GF(2), the bits that pad the last row are compared too.
  std::memset(band.data, 0, kBand * band.stride);
  for (Index top = 0; top < a.rows; top += kBand) {
    const Index end = std::min(top + kBand, a.rows);
    ring.transpose(band.sub(0, 0, end - top, end), a.sub(0, top, end, end - top));
    for (Index i = top; i < end; ++i) {
      if (std::memcmp(band.row(i - top).data, a.row(i).data, (end * ring.entry_bits() + 7) / 8) !=
          0) {
        return false;
      }
    }
  }
  return true;
}

void symmetric_submul(const Ring& ring, Window c, Window a, Window b) {
  const Index unit = tuning::kSymmetricBlockBases * ring.base_size();
  if (a.empty() || ring.submul_upper(c, a, b)) {
    return;
  }
  if (c.rows < 2 * unit) {
    ring.submul(c, a, b);
    return;
  }
  const Index half = (c.rows / unit + 1) / 2 * unit;
  const Window corner = c.row_range(0, half).from(0, half);
  symmetric_submul(ring, c.sub(0, 0, half, half), a.row_range(0, half), b.col_range(0, half));
  ring.submul(corner, a.row_range(0, half), b.from(0, half));
  symmetric_submul(ring, c.from(half, half), a.from(half, 0), b.from(0, half));
}

void mirror_upper_triangle(const Ring& ring, Window a, Index first) {
  const ScratchWindow block(ring, kBand, kBand);
  for (Index top = first; top < a.rows; top += kBand) {
    const Index size = std::min(kBand, a.rows - top);
    ring.transpose(a.sub(top, 0, size, top), a.sub(0, top, top, size));
    ring.transpose(block.sub(0, 0, size, size), a.sub(top, top, size, size));
    for (Index i = 0; i < size; ++i) {
      ring.copy(a.sub(top + i, top, 1, i), block.sub(i, 0, 1, i));
    }
  }
}

}  // namespace rpm
