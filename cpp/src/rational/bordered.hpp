// Linear systems in which a few rows or columns hold entries far longer than the others.
#pragma once

#include <optional>

#include "rpm/rational.hpp"

namespace rpm {

// As rational_solve(), for shapes that fit. It gives nothing unless the matrix is of that kind.
std::optional<bool> solve_bordered(fmpq_mat_t x, const fmpq_mat_t a, const fmpq_mat_t b);

}  // namespace rpm
