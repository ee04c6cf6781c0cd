// bit_eliminations SECONDS ROWSxCOLS...: times each elimination over GF(2) on a uniform matrix, on
// one thread, with the kernel in use. The methods take turns for that long on each shape, and the
// least time of each is printed, in microseconds.
//
// The first ones move nothing: `rows`, `slices`, `small` (the choice among those two and a panel),
// and the strips by each plan. The last two are all of pluq(): by the recursion down to 256 rows,
// and as it runs by default.
#include <algorithm>
#include <cmath>
#include <cstring>
#include <functional>
#include <iostream>
#include <random>
#include <string>

#include "fields/gf2/small_block.hpp"
#include "fields/gf2/strip_elimination.hpp"
#include "kernels/kernel.hpp"
#include "rpm/pluq.hpp"
#include "runtime/session.hpp"
#include "storage/bits.hpp"
#include "timing.hpp"

namespace {

using rpm::Index;

struct Method {
  std::string name;
  std::function<void()> run;
  double least = INFINITY;
};

rpm::Matrix random_bits(Index rows, Index cols) {
  std::mt19937_64 random(rows);
  rpm::Matrix a(rpm::prime_field(2), rows, cols);
  for (Index i = 0; i < rows; ++i) {
    for (Index j = 0; j < cols; j += 64) {
      bit_row(whole(a), i)[j / 64] = random() & rpm::low_bits(std::min<Index>(cols - j, 64));
    }
  }
  return a;
}

std::vector<Method> methods_for(rpm::Matrix& a, Index* rows, Index* cols) {
  const rpm::BitKernel& bits = rpm::current_kernel().routines->bits;
  const rpm::Window x = whole(a);
  std::vector<Method> methods;
  if (x.rows * x.cols <= Index{1} << 22) {  // beyond that it would take all the time
    methods.push_back({"rows", [=] { bits.eliminate_few(x, rows, cols); }});
  }
  methods.push_back({"slices", [=] { bits.eliminate_bits(x, rows, cols); }});
  if (x.rows <= 256) {
    methods.push_back({"small", [=] { eliminate_small_block(bits, x, rows, cols); }});
  }
  for (const rpm::Group* group : rpm::current_kernel().groups) {
    if (const rpm::StripPlan* const plan = group->strips; plan != nullptr && can_use_strips(x)) {
      methods.push_back({std::string("strips by ") + plan->name,
                         [=] { eliminate_in_strips(bits, *plan, x, rows, cols); }});
    }
  }
  rpm::Options recursion;
  recursion.threshold = 256;
  methods.push_back({"recursion", [&a, recursion] { pluq(a, recursion); }});
  methods.push_back({"default", [&a] { pluq(a); }});
  return methods;
}

void report(Index rows, Index cols, double seconds) {
  const rpm::Matrix given = random_bits(rows, cols);
  rpm::Matrix a(given.field(), rows, cols);
  std::vector<Index> pivot_rows(rows);
  std::vector<Index> pivot_cols(cols);
  std::vector<Method> methods = methods_for(a, pivot_rows.data(), pivot_cols.data());
  const rpm::Session session;
  for (double spent = 0; spent <= seconds * 1e9;) {
    for (Method& method : methods) {
      std::memcpy(a.row(0), given.row(0), rows * a.stride());
      const double time = nanoseconds_of(method.run);
      method.least = std::min(method.least, time);
      spent += time;
    }
  }
  std::cout << rpm::kernel() << ' ' << rows << 'x' << cols;
  for (const Method& method : methods) {
    std::cout << ", " << method.name << ' ' << std::round(method.least / 100) / 10;
  }
  std::cout << std::endl;
}

}  // namespace

int main(int argc, char** argv) try {
  rpm::set_num_threads(1);
  for (int i = 2; i < argc; ++i) {
    const std::string shape = argv[i];
    report(std::stol(shape), std::stol(shape.substr(shape.find('x') + 1)), std::stod(argv[1]));
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
