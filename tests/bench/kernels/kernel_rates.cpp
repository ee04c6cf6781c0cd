// kernel_rates N SECONDS P...: times an N x N x N product modulo each P by every plan of every
// kernel, packing and reduction included, in turns with a loop of its instruction on registers.
// A line of output is: kernel, p, multiplier, split, products, modular and peak multiply-adds a ns.
#include <algorithm>
#include <cstring>
#include <iostream>
#include <map>
#include <random>
#include <set>
#include <string>

#include "fields/field.hpp"
#include "kernels/kernel.hpp"
#include "product/product.hpp"
#include "runtime/session.hpp"
#include "timing.hpp"

namespace {

using rpm::Index;

struct Peak {
  void (*run)();
  double terms;  // multiply-adds a run
};

// By multiplier, and the least kernel that has it.
std::map<std::string, Peak> peaks() {
#ifdef __x86_64__
  constexpr int kRounds = 100000;
  // Twelve independent sums, in registers 0 to 11, which start at zero like the operands.
#define PEAK(code, terms_each)                                                                     \
  Peak {                                                                                           \
    [] {                                                                                           \
      int rounds = kRounds;                                                                        \
      asm volatile("vzeroall\n.p2align 6\n1:\n.irp s,0,1,2,3,4,5,6,7,8,9,10,11\n" code             \
                   "\n.endr\ndec %0\njnz 1b\nvzeroupper"                                           \
                   : "+r"(rounds)                                                                  \
                   :                                                                               \
                   : "cc", "xmm0", "xmm1", "xmm2", "xmm3", "xmm4", "xmm5", "xmm6", "xmm7", "xmm8", \
                     "xmm9", "xmm10", "xmm11", "xmm12", "xmm13", "xmm14", "xmm15");                \
    },                                                                                             \
        12.0 * kRounds*(terms_each)                                                                \
  }
#define FUSED(name, mm, terms) PEAK(name " %%" mm "14, %%" mm "15, %%" mm "\\s", terms)
#define THEN_ADD(name, add, mm, terms)                                                           \
  PEAK(name " %%" mm "14, %%" mm "15, %%" mm "13\n" add " %%" mm "13, %%" mm "\\s, %%" mm "\\s", \
       terms)
#define SCALED(mm, terms)                                                                      \
  PEAK("vpmaddubsw %%" mm "14, %%" mm "15, %%" mm "13\nvpmaddwd %%" mm "14, %%" mm "13, %%" mm \
       "13\nvpaddd %%" mm "13, %%" mm "\\s, %%" mm "\\s",                                      \
       terms)
  return {{"avx2 vpmaddubsw+vpmaddwd", SCALED("ymm", 32)},
          {"avx512bw vpmaddubsw+vpmaddwd", SCALED("zmm", 64)},
          {"avx2 vpmaddubsw", THEN_ADD("vpmaddubsw", "vpaddw", "ymm", 32)},
          {"avx2 vpmaddwd", THEN_ADD("vpmaddwd", "vpaddd", "ymm", 16)},
          {"avx2 vpmuldq", THEN_ADD("vpmuldq", "vpaddq", "ymm", 4)},
          {"avx2 vfmadd231pd", FUSED("vfmadd231pd", "ymm", 4)},
          {"avx2vnni vpdpbusd", FUSED("%{vex%} vpdpbusd", "ymm", 32)},
          {"avx2vnni vpdpwssd", FUSED("%{vex%} vpdpwssd", "ymm", 16)},
          {"avx512bw vpmaddubsw", THEN_ADD("vpmaddubsw", "vpaddw", "zmm", 64)},
          {"avx512bw vpmaddwd", THEN_ADD("vpmaddwd", "vpaddd", "zmm", 32)},
          {"avx512bw vpmuldq", THEN_ADD("vpmuldq", "vpaddq", "zmm", 8)},
          {"avx512bw vfmadd231pd", FUSED("vfmadd231pd", "zmm", 8)},
          {"avx512 vpdpbusd", FUSED("vpdpbusd", "zmm", 64)},
          {"avx512 vpdpwssd", FUSED("vpdpwssd", "zmm", 32)},
          {"avx512 vpmadd52", FUSED("vpmadd52luq", "zmm", 4)}};  // a term takes two
#else
  return {};
#endif
}

rpm::Matrix random_matrix(std::uint64_t p, Index n) {
  const rpm::FieldPtr field = rpm::prime_field(p);
  std::mt19937_64 random(n);
  rpm::Matrix a(field, n, n);
  const Index size = field->entry_bits() / 8;
  for (Index t = 0; t < n * n; ++t) {
    const std::uint64_t entry = random() % p;
    std::memcpy(a.row(t / n) + t % n * size, &entry, size);
  }
  return a;
}

void report(const std::string& kernel, const rpm::Plan& plan, Index n, double seconds) {
  const rpm::Matrix a = random_matrix(plan.modulus.p, n);
  const rpm::Matrix c = random_matrix(plan.modulus.p, n);
  // Where AVX-512 has no optional group, its plain plans go by the shorter name.
  std::map<std::string, Peak> known = peaks();
  const std::string name = std::string(" ") + plan.multiplier;
  const Peak peak = known[known.count(kernel + name) > 0 ? kernel + name : kernel + "bw" + name];
  const rpm::Session session;
  double rate = 0;
  double peak_rate = 0;
  for (double spent = 0; spent <= seconds * 1e9;) {
    const double time = nanoseconds_of([&] { packed_submul(plan, whole(c), whole(a), whole(a)); });
    rate = std::max(rate, static_cast<double>(n * n * n) / time);
    spent += time;
    for (int repeat = 0; repeat < 8 && peak.run != nullptr; ++repeat) {
      peak_rate = std::max(peak_rate, peak.terms / nanoseconds_of(peak.run));
    }
  }
  std::cout << kernel << ' ' << plan.modulus.p << ' ' << plan.multiplier << ' ' << plan.split << ' '
            << plan.a_planes << ' ' << rate << ' ' << peak_rate << std::endl;
}

}  // namespace

int main(int argc, char** argv) try {
  rpm::set_num_threads(1);
  for (int i = 3; i < argc; ++i) {
    std::set<const rpm::Record*> seen;  // kernels share plans
    for (auto kernel = rpm::usable_kernels().rbegin(); kernel != rpm::usable_kernels().rend();
         ++kernel) {
      for (const auto& plan : kernel->word_products(rpm::Modulus(std::stoull(argv[i]))).plans) {
        if (seen.insert(plan.record).second) {
          report(kernel->name, plan, std::stol(argv[1]), std::stod(argv[2]));
        }
      }
    }
  }
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
