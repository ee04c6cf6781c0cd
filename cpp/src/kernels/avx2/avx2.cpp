// AVX2 with FMA: Intel from Haswell on, AMD from Zen on.
#include "kernels/target.hpp"

#ifdef __x86_64__

RPM_BEGIN_TARGET("avx2,fma,bmi,bmi2")

#include "kernels/generic/bit_transpose.hpp"
#include "kernels/generic/digits.hpp"
#include "kernels/generic/four_russians.hpp"
#include "kernels/generic/lines.hpp"
#include "kernels/generic/plan.hpp"
#include "kernels/generic/tile.hpp"

namespace rpm {
namespace {

using std::int16_t, std::int32_t, std::int64_t, std::int8_t;
using std::uint16_t, std::uint32_t, std::uint64_t, std::uint8_t;

// A step is written as assembly because compilers, given intrinsics, copy or spill the sums.
#define RPM_MULTIPLY_THEN_ADD(multiply, accumulate)               \
  template <int, class Vector>                                    \
  static RPM_INLINE void add(Vector& sum, Vector a, Vector b) {   \
    Vector product;                                               \
    asm(multiply " %2, %1, %0" : "=x"(product) : "x"(a), "x"(b)); \
    asm(accumulate " %1, %0, %0" : "+x"(sum) : "x"(product));     \
  }

struct Bytes : StepOf<uint8_t, int8_t, int16_t> {
  static constexpr const char* kName = "vpmaddubsw";
  static constexpr double kCost = 1 / 120.0;
  RPM_MULTIPLY_THEN_ADD("vpmaddubsw", "vpaddw")
};

struct Shorts : StepOf<int16_t, int16_t, int32_t> {
  static constexpr const char* kName = "vpmaddwd";
  static constexpr double kCost = 1 / 64.0;
  RPM_MULTIPLY_THEN_ADD("vpmaddwd", "vpaddd")
};

struct Ints : StepOf<int32_t, int64_t, int64_t> {
  static constexpr const char* kName = "vpmuldq";
  static constexpr double kCost = 1 / 16.0;
  RPM_MULTIPLY_THEN_ADD("vpmuldq", "vpaddq")
};

struct Doubles : StepOf<double, double, double> {
  static constexpr const char* kName = "vfmadd231pd";
  static constexpr double kCost = 1 / 20.0;
  template <int, class Vector>
  static RPM_INLINE void add(Vector& sum, Vector a, Vector b) {
    asm("vfmadd231pd %2, %1, %0" : "+x"(sum) : "x"(a), "x"(b));
  }
};

// 12 sums, 2 vectors of b, 1 of a and 1 product fill the 16 registers.
template <class Step>
using Tile = Tiled<Step, 32, 6, 2>;

WordProducts word_products(const Modulus& modulus) {
  WordProducts products = line_products(modulus);
  offer<uint8_t, Whole, Tile<Bytes>>(products);
  offer<uint8_t, Whole, Tile<Shorts>>(products);
  offer<uint16_t, Whole, Tile<Shorts>>(products);
  offer<uint16_t, Halves, Tile<Shorts>>(products);
  offer<uint32_t, Karatsuba2, Tile<Shorts>>(products);
  offer<uint32_t, Karatsuba3, Tile<Shorts>>(products);
  offer<uint32_t, Whole, Tile<Doubles>>(products);
  offer<uint32_t, Halves, Tile<Doubles>>(products);
  offer<uint64_t, Karatsuba2, Tile<Ints>>(products);
  offer<uint64_t, Toom3, Tile<Ints>>(products);
  offer<uint64_t, Toom3, Tile<Doubles>>(products);
  return products;
}

}  // namespace
}  // namespace rpm

RPM_END_TARGET

const rpm::Kernel* rpm::avx2_kernel() {
  static constexpr Kernel kKernel{
      "avx2", word_products, {four_russians<32>, transpose_squares<32>}, {digit_submul<32>}};
  const bool usable = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
                      __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2");
  return usable ? &kKernel : nullptr;
}

#else

const rpm::Kernel* rpm::avx2_kernel() { return nullptr; }

#endif
