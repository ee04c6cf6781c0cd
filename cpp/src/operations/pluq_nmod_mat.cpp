// The elimination of FLINT matrices. Entries are reached by nmod_mat_entry alone: FLINT 2 keeps row
// pointers, which it may have swapped, and FLINT 3.3 a stride.
#include <stdexcept>
#include <vector>

#include "rpm/pluq.hpp"
#include "runtime/session.hpp"

namespace rpm {
namespace {

// Without columns, FLINT has no rows to point to.
std::vector<ulong*> rows_of(const nmod_mat_t a) {
  std::vector<ulong*> rows(a->c == 0 ? 0 : a->r);
  for (std::size_t i = 0; i < rows.size(); ++i) {
    rows[i] = &nmod_mat_entry(a, i, 0);
  }
  return rows;
}

}  // namespace

Pivots pluq(nmod_mat_t lu, const nmod_mat_t a, const Options& options) {
  const std::uint64_t p = a->mod.n;
  if (lu->r != a->r || lu->c != a->c || lu->mod.n != p) {
    throw std::invalid_argument("the output must have the shape and the modulus of the input");
  }
  const Session session;
  Matrix work(prime_field(p), a->r, a->c);
  load(work, rows_of(a).data());
  Pivots pivots = pluq(work, options);
  // The output is written whole or not at all, so the caller's Monitor no longer has a say.
  const Monitor never_stops([](void*, double) { return true; }, nullptr);
  store(rows_of(lu).data(), work);
  return pivots;
}

}  // namespace rpm
