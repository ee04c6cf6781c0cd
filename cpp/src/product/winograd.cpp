#include "product/winograd.hpp"

#include <algorithm>

#include "product/product.hpp"
#include "runtime/session.hpp"
#include "storage/layout.hpp"
#include "storage/words.hpp"

namespace rpm {
namespace {

template <class Word>
class Winograd {
 public:
  explicit Winograd(const WordProducts& products) : products_(products) {}

  void run(Window c, Window a, Window b) const {
    const Index m = c.rows / 2;
    const Index k = a.cols / 2;
    const Index n = c.cols / 2;
    run_even(Quarters(c, m, n), Quarters(a, m, k), Quarters(b, k, n));
    // What an odd size leaves over.
    const Window even = c.sub(0, 0, 2 * m, 2 * n);
    submul(products_, even, a.row_range(0, 2 * m).from(0, 2 * k),
           b.col_range(0, 2 * n).from(2 * k, 0));
    submul(products_, c.row_range(0, 2 * m).from(0, 2 * n), a.row_range(0, 2 * m),
           b.from(0, 2 * n));
    submul(products_, c.from(2 * m, 0), a.from(2 * m, 0), b);
  }

 private:
  struct Quarters {
    Window nw, ne, sw, se;
    Quarters(Window x, Index m, Index n)
        : nw(x.sub(0, 0, m, n)),
          ne(x.sub(0, n, m, n)),
          sw(x.sub(m, 0, m, n)),
          se(x.sub(m, n, m, n)) {}
  };

  // Products that go to several quarters of c collect in z.
  void run_even(const Quarters& c, const Quarters& a, const Quarters& b) const {
    constexpr Index kBits = 8 * sizeof(Word);
    const ScratchWindow s(kBits, a.nw.rows, a.nw.cols);
    const ScratchWindow t(kBits, b.nw.rows, b.nw.cols);
    const ScratchWindow z(kBits, c.nw.rows, c.nw.cols);
    add(s, a.sw, a.se);
    subtract(t, b.ne, b.nw);
    clear(z);
    submul(products_, z, s, t);
    add(c.ne, c.ne, z);
    add(c.se, c.se, z);

    clear(z);
    submul(products_, z, a.nw, b.nw);
    add(c.nw, c.nw, z);
    submul(products_, c.nw, a.ne, b.sw);

    subtract(s, s, a.nw);
    subtract(t, b.se, t);
    submul(products_, z, s, t);
    add(c.ne, c.ne, z);

    subtract(s, a.ne, s);
    submul(products_, c.ne, s, b.se);
    subtract(t, b.sw, t);
    submul(products_, c.sw, a.se, t);

    subtract(s, a.nw, a.sw);
    subtract(t, b.se, b.ne);
    submul(products_, z, s, t);
    add(c.sw, c.sw, z);
    add(c.se, c.se, z);
  }

  template <class Body>
  static void for_each_row(Window x, const Body& body) {
    const double cost = 0.1 * static_cast<double>(x.cols * Index{sizeof(Word)});
    parallel_rows(x.rows, cost, body);
  }

  static void clear(Window x) {
    for_each_row(x, [&](Index i) { std::fill_n(x.at<Word>(i), x.cols, 0); });
  }

  void add(Window to, Window x, Window y) const { combine(products_.add, to, x, y); }
  void subtract(Window to, Window x, Window y) const { combine(products_.subtract, to, x, y); }

  void combine(RowSum sum, Window to, Window x, Window y) const {
    for_each_row(to, [&](Index i) {
      sum(products_.modulus.p, to.at<Word>(i), x.at<Word>(i), y.at<Word>(i), to.cols);
    });
  }

  const WordProducts& products_;
};

}  // namespace

void winograd_submul(const WordProducts& products, Window c, Window a, Window b) {
  with_word(products.modulus.p,
            [&](auto word) { Winograd<decltype(word)>(products).run(c, a, b); });
}

}  // namespace rpm
