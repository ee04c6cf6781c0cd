// What the other layers take from this one to compute with integers.
#pragma once

#include "rational/numbers/integer_matrix.hpp"
#include "rational/numbers/meter.hpp"
