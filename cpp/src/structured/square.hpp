// Operations on the two triangles of a square window.
#pragma once

#include "fields/ring.hpp"

namespace rpm {

// For a whole matrix, of any shape.
bool is_symmetric(const Ring& ring, Window a);

// c -= a * b on and above the diagonal. What lies below it is left undefined.
void symmetric_submul(const Ring& ring, Window c, Window a, Window b);

// Makes `a` symmetric, by overwriting what lies below its diagonal, in the rows from `first` on.
void mirror_upper_triangle(const Ring& ring, Window a, Index first = 0);

}  // namespace rpm
