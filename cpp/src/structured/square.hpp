// Operations on the two triangles of a square window.
#pragma once

#include "fields/field.hpp"

namespace rpm {

// For a whole matrix, of any shape.
bool is_symmetric(const Field& field, Window a);

// c -= a * b on and above the diagonal. What lies below it is left undefined.
void symmetric_submul(const Field& field, Window c, Window a, Window b);

// Makes `a` symmetric, by overwriting what lies below its diagonal, in the rows from `first` on.
void mirror_upper_triangle(const Field& field, Window a, Index first = 0);

}  // namespace rpm
