"""The row operations and the assumptions of a step, and labels that start at 1."""

import re
from itertools import product
from xml.etree import ElementTree

import pytest
from oracles import STRATEGIES
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.plot.text import Text
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.function_field.constructor import FunctionField
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
from sage.rings.qqbar import AA
from sage.rings.rational_field import QQ
from samples import RINGS, ROUTES, sample, samples

from sage_rpm import elimination_steps, explore, plot_rank_profile

t = QQ["t"].gen()


def assumed(rows):
    return [set(step.assumptions) for step in elimination_steps(matrix(rows))]


def texts(picture):
    return [primitive.string for primitive in picture if isinstance(primitive, Text)]


@pytest.mark.parametrize("strategy", STRATEGIES, ids="-".join)
def test_replaying_the_operations_gives_the_rows_of_u(strategy, rng):
    for name in ROUTES:
        A = sample(RINGS[name], rng.randint(3, 5), rng.randint(3, 5), rng, rank=rng.randint(1, 3))
        field, F = A.base_ring().fraction_field(), A.pluq(*strategy)
        rows = [[field(x) for x in row] for row in A]
        for step in elimination_steps(A, *strategy, start=1):
            for i, c, k in step.operations:
                assert c and c.parent() is field and k == step.pivot[0] != i
                rows[i] = [x - c * y for x, y in zip(rows[i], rows[k])]
        left = [[rows[i][j] for j in F.column_order()] for i in F.row_order()]
        assert left[: F.rank()] == [list(row) for row in F.upper()]
        assert not any(map(any, left[F.rank() :]))


def test_operations_are_written_as_in_a_textbook():
    column = [1, 1, -1, 0, 3, QQ(-1) / 2, t + 1, 1 - t, t**2]
    step = elimination_steps(matrix([[x] for x in column]), start=1)[0]
    multiples = ["- ", "+ ", "- 3*", "+ (1/2)*", "- (t + 1)*", "+ (t - 1)*", "- t^2*"]
    lines = [f"r{i} <- r{i} {c}r1" for i, c in zip([2, 3, 5, 6, 7, 8, 9], multiples)]
    assert repr(step).splitlines()[2:9] == lines
    words = list(ElementTree.fromstring(step._repr_html_()).find("p").itertext())
    assert words[2:] == texts(step.plot())[2:9]
    assert words[4:7] == ["r5 ← r5 − 3·r1", "r6 ← r6 + (1/2)·r1", "r7 ← r7 − (t + 1)·r1"]
    typeset = re.sub(r"\\mathrm\{r\}", "r", str(latex(step)))
    for line in ("r2 - r1", r"r6 + \frac{1}{2} \cdot r1", r"r8 + \left(t - 1\right) \cdot r1"):
        assert rf"{line[:2]} \leftarrow {line} \\" in typeset


def test_the_lists_are_copies():
    step = elimination_steps(matrix([[t], [t]]))[0]
    step.operations.clear()
    step.assumptions.clear()
    assert (step.operations, step.assumptions) == ([(1, 1, 0)], [t])


@pytest.mark.parametrize("variables", ["t", "t,u"])
def test_the_steps_hold_exactly_as_long_as_no_assumption_vanishes(variables, rng):
    ring, stopped = GF(5)[variables], 0
    for _ in range(8):
        entries = [rng.randrange(5) + rng.randrange(3) * rng.choice(ring.gens()) for _ in range(9)]
        A = matrix(ring, 3, 3, entries)
        strategy = rng.choice(STRATEGIES)
        steps = elimination_steps(A, *strategy)
        for point in product(GF(5), repeat=ring.ngens()):
            special = elimination_steps(
                matrix(GF(5), 3, 3, [x(*point) for x in entries]), *strategy
            )
            for k, step in enumerate(steps):
                assert all(x.parent() is ring and not x.is_constant() for x in step.assumptions)
                if not all(x(*point) for x in step.assumptions):
                    assert k == len(special) or special[k].pivot != step.pivot
                    stopped += 1
                    break
                assert special[k].pivot == step.pivot
                assert special[k].matrix.list() == [x(*point) for x in step.matrix.list()]
            else:
                assert len(special) == len(steps)
    assert stopped


@pytest.mark.parametrize(
    "ring",
    [
        QQ["t"],
        ZZ["t"],
        GF(7)["t"].fraction_field(),
        QQ["t"].fraction_field(),
        FunctionField(QQ, "t"),
        LaurentPolynomialRing(QQ, "t"),
    ],
    ids=str,
)
def test_assumptions_are_the_distinct_factors_that_hold_a_variable(ring):
    x = ring.gen()
    steps = elimination_steps(matrix.diagonal([6 * (x - 1) ** 2 * (x + 2), ring(2), x + 3]))
    assert [set(step.assumptions) for step in steps] == [{x - 1, x + 2}, set(), {x + 3}]
    assert len(steps[0].assumptions) == 2
    assert all(y.parent() is ring for step in steps for y in step.assumptions)


def test_denominators_towers_and_large_degrees():
    assert assumed([[1, 1 / (t + 1)], [0, t / (t + 1)]]) == [{t + 1}, {t}]
    assert assumed([[t**40 - 1]]) == [{t**40 - 1}]
    z, a = ZZ["t"].gen(), AA["t"].gen()
    assert assumed([[(2**521 - 1) * (2**607 - 1) * (z**2 - 1)]]) == [{z - 1, z + 1}]
    assert elimination_steps(matrix([[a**7 - a - 1]]))[0].assumptions == [a**7 - a - 1]
    u = QQ["t"]["u"].gen()
    assert assumed([[0 * u + t**2 - 1]]) == [{u.parent()(t - 1), u.parent()(t + 1)}]
    # Sage writes the second pivot, t/(t*u + 1), as 1/(u + 1/t), whose numerator never vanishes.
    u = QQ["t"].fraction_field()["u"].gen()
    first, second = assumed([[t * u + 1, -t], [1, 0]])
    assert first == {t * u + 1} and u.parent()(t) in second


def test_a_ring_with_no_variable_has_no_assumption(rng):
    names = ["GF(7)", "Zmod(7)", "GF(9)", "GF(3^20)", "ZZ", "QQ", "cubic"]
    for ring in [*map(RINGS.get, names), AA, QQ["t"].quotient(t**2 + 1)]:
        for A in [matrix(ring, [[ring.gen() + 1]]), *samples(ring, 2, rng)]:
            steps = elimination_steps(A)
            assert all(step.assumptions == [] for step in steps) and "assuming" not in repr(steps)


def test_assumptions_are_shown_in_every_medium():
    step = elimination_steps(matrix([[t**2 - t]]))[0]
    a, b = step.assumptions
    assert f"assuming {a} != 0 and {b} != 0" in repr(step).splitlines()
    assert rf"\text{{assuming }}{a} \neq 0\text{{ and }}{b} \neq 0" in str(latex(step))
    for shown in (step._repr_html_(), texts(step.plot()), " ".join(texts(step.animate()[0]))):
        assert f"assuming {a} ≠ 0 and {b} ≠ 0" in shown


def test_start_moves_the_labels_and_nothing_else():
    A, offered = matrix(QQ, [[0, 0, 1, 2], [0, 3, 1, 0], [2, 1, 1, 1]]), []

    def choose(candidates):
        offered.append(candidates)
        return min(candidates)

    def raised(shown):
        shown = re.sub(r"(\b[rc]\}?)(\d)", lambda m: f"{m[1]}{int(m[2]) + 1}", shown)
        return re.sub(r"\((\d), (\d)\)", lambda m: f"({int(m[1]) + 1}, {int(m[2]) + 1})", shown)

    zero, one = (elimination_steps(A, "product", choose=choose, start=k) for k in (0, ZZ(1)))
    assert offered[:3] == offered[3:]
    for name in ("pivot", "candidates", "operations", "matrix"):
        assert [getattr(step, name) for step in zero] == [getattr(step, name) for step in one]
    for show in (repr, latex, lambda s: s._repr_html_(), lambda s: " ".join(texts(s.plot()))):
        assert str(show(one)) == raised(str(show(zero))) != str(show(zero))


def test_start_in_the_picture_of_a_rank_profile():
    def labels(A, start):
        found = [p for p in plot_rank_profile(A, start=start) if isinstance(p, Text)]
        return {(p.x, p.y): int(p.string) for p in found if p.string.isdigit() and p.x * p.y > 0}

    zero, one = (labels(matrix(QQ, 3, 4), start) for start in (0, 1))
    assert one == {place: label + 1 for place, label in zero.items()}
    assert list(one.values()) == [1, 2, 3, 1, 2, 3, 4]
    large = labels(matrix(GF(2), 500, 500), 1)
    assert list(large.values()) == [1, 100, 200, 300, 400, 500] * 2
    across = {label: x for (x, y), label in large.items() if y > 0}
    assert all(x / across[1] == pytest.approx(2 * label - 1) for label, x in across.items())


@pytest.mark.parametrize("function", [elimination_steps, plot_rank_profile, explore])
def test_a_bad_start_is_refused(function):
    for start, error in ((-1, ValueError), (0.5, TypeError), ("1", TypeError), (None, TypeError)):
        with pytest.raises(error, match="start must be"):
            function(matrix(QQ, [[1]]), start=start)
