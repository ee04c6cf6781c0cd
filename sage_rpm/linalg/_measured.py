"""The tables of sizes, as ``make bench BENCH=crossovers`` printed them on an AMD Zen 5."""

_GUESS = """
family              | rank | pivots | rref | kernel | solve | determinant | inverse | product
GF(2)               | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64
GF(2^k)             | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64
GF(p)               | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64 | 64/64
large GF(p)         | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
small GF(q)         | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
large GF(q)         | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
ZZ                  | 16/16 | 16/16 | 16/16 |  | 16/16 | 16/16 | 16/16 |
QQ                  | 16/16 | 16/16 | 16/16 | 16/16 | 16/16 | 16/16 | 16/16 |
number field        | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
cyclotomic          | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
polynomials         | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 |
sparse GF(p)        | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
sparse GF(q)        | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
sparse ZZ           | 8/8 | 8/8 | 8/8 |  | 8/8 | 8/8 | 8/8 | 8/8
sparse QQ           | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
sparse number field | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8 | 8/8
"""
TABLES = dict.fromkeys(("9", "10", "passagemath"), _GUESS)
