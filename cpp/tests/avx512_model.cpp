#include "avx512_model.hpp"

#define RPM_PLAIN_INSTRUCTIONS
#include "kernels/avx512/avx512_kernel.hpp"

namespace {

template <class T, class Vector>
std::array<T, 64 / sizeof(T)> lanes_of(const Vector& x) {
  std::array<T, 64 / sizeof(T)> lanes{};
  std::memcpy(lanes.data(), &x, sizeof x);
  return lanes;
}

// Lane i of the sum gains term(i), and wraps around as the hardware's does.
template <class T, class Vector, class Term>
void accumulate(Vector& sum, const Term& term) {
  auto lanes = lanes_of<T>(sum);
  for (std::size_t i = 0; i < lanes.size(); ++i) {
    lanes[i] += term(i);
  }
  std::memcpy(&sum, lanes.data(), sizeof sum);
}

template <class A, class B, class Vector>
void dot(Vector& sum, const Vector& a, const Vector& b) {
  const auto x = lanes_of<A>(a);
  const auto y = lanes_of<B>(b);
  for (std::size_t q = 0; q < 4 / sizeof(A); ++q) {
    accumulate<std::uint32_t>(
        sum, [&](std::size_t i) { return x[i * 4 / sizeof(A) + q] * y[i * 4 / sizeof(A) + q]; });
  }
}

template <class Vector>
void fused52(Vector& sum, const Vector& a, const Vector& b, int shift) {
  constexpr std::uint64_t kMask = (std::uint64_t{1} << 52) - 1;
  accumulate<std::uint64_t>(sum, [&](std::size_t i) {
    return static_cast<std::uint64_t>(rpm::Uint128{a[i] & kMask} * (b[i] & kMask) >> shift) & kMask;
  });
}

#define MODEL(name)       \
  template <class Vector> \
  __attribute__((noinline)) static void name(Vector& sum, const Vector& a, const Vector& b)

struct Model {
  MODEL(vpdpbusd) { dot<std::uint8_t, std::int8_t>(sum, a, b); }
  MODEL(vpdpwssd) { dot<std::int16_t, std::int16_t>(sum, a, b); }
  MODEL(vfmadd231pd) { sum += a * b; }
  MODEL(vpmadd52luq) { fused52(sum, a, b, 0); }
  MODEL(vpmadd52huq) { fused52(sum, a, b, 52); }

  MODEL(vpmuldq_then_add) {
    const auto x = lanes_of<std::int32_t>(a);
    const auto y = lanes_of<std::int32_t>(b);
    accumulate<std::uint64_t>(sum,
                              [&](std::size_t i) { return std::int64_t{x[2 * i]} * y[2 * i]; });
  }

  MODEL(vgf2p8affineqb_then_xor) {
    const auto x = lanes_of<std::uint8_t>(a);
    const auto matrices = lanes_of<std::uint8_t>(b);
    for (std::size_t j = 0; j < 64; ++j) {
      for (std::size_t i = 0; i < 8; ++i) {
        const std::uint64_t bit = __builtin_parity(x[j] & matrices[j / 8 * 8 + 7 - i]);
        sum[j / 8] ^= bit << (j % 8 * 8 + i);
      }
    }
  }

  template <class Vector>
  static void vpermb(Vector& x, const Vector& order) {
    const auto before = lanes_of<std::uint8_t>(x);
    auto after = lanes_of<std::uint8_t>(order);
    for (std::uint8_t& byte : after) {
      byte = before[byte % 64];
    }
    std::memcpy(&x, after.data(), sizeof x);
  }
};

}  // namespace

const rpm::Kernel* avx512_model() {
  using Code = rpm::Avx512<Model>;
  static constexpr rpm::Kernel kKernel{"avx512_model",
                                       Code::word_products,
                                       {Code::multiply_bits, rpm::transpose_squares<64>},
                                       {rpm::digit_submul<64>}};
  return &kKernel;
}
