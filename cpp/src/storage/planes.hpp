// Matrices in planes, the form that fields of characteristic 2 and 3 take inside a call.
//
// A row is cut into equal parts of whole words, each a row of bits. Over GF(2^k), plane i has the
// coefficients of x^i. Over GF(3^k), plane 2i marks those that are 1, and plane 2i + 1 those that
// are 2.
#pragma once

#include "storage/window.hpp"

namespace rpm {

// The bytes from one of `count` planes to the next.
inline Index plane_gap(Window x, Index count) { return x.stride / count; }

// Plane q, as a window over GF(2).
inline Window plane_of(Window x, Index count, Index q) {
  return {x.data + q * plane_gap(x, count), x.stride, x.col, x.rows, x.cols};
}

// All planes as one window over GF(2), whose row i * count + q is plane q of row i.
inline Window stacked(Window x, Index count) {
  return {x.data, plane_gap(x, count), x.col, x.rows * count, x.cols};
}

}  // namespace rpm
