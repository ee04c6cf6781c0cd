// Another name for rpm/operations.hpp, kept for the programs that include it.
#pragma once

#include "rpm/operations.hpp"
