// Operations on the two triangles of a square window.
#pragma once

#include "fields/field.hpp"

namespace rpm {

// For a whole matrix, of any shape.
bool is_symmetric(const Field& field, Window a);

// c -= a * b, where c is symmetric before and after. It computes little more than one triangle.
void symmetric_submul(const Field& field, Window c, Window a, Window b);

// Makes `a` the unit lower triangular matrix with the mirror image of its strict upper triangle.
void transpose_upper_triangle(const Field& field, Window a);

}  // namespace rpm
