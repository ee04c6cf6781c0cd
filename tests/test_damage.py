"""
A damaged state of a PLUQ is a ValueError, and never a crash.

RPM_TEST_ROUNDS makes the random damage that many times as long.
"""

import os
import pickle
import random
from contextlib import suppress
from pathlib import Path
from unittest import mock

import pytest
from isolation import in_child
from sage.matrix.constructor import matrix
from sage.misc.persist import loads
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ
from samples import RINGS
from saved_rings import OTHER_RINGS, example
from test_saving import PORTABLE

from sage_rpm import PLUQ
from sage_rpm._saving import contents, format_2, format_3

ROUNDS = int(os.environ.get("RPM_TEST_ROUNDS", 1))
STRANGERS = None, -1, 0, 1, 2**70, True, 1.5, "?", "exit()", (), [], {}, ("QQ",), ("sage", 5)


def loaded(state):
    result = PLUQ.__new__(PLUQ)
    result.__setstate__(state)
    return result


def damaged(value, rng):
    """Return the value with one part changed, at any depth."""
    if isinstance(value, dict) and value and rng.random() < 0.95:
        key, way = rng.choice(list(value)), rng.random()
        rest = {other: value[other] for other in value if other != key}
        if way < 0.2:
            return rest if way < 0.1 else {**rest, rng.choice((-1, 7, "?", (9,), 0.5)): value[key]}
        return {**value, key: damaged(value[key], rng)}
    if isinstance(value, (tuple, list)) and value and rng.random() < 0.9:
        k = rng.randrange(len(value))
        parts = rng.choice([[], [value[k]] * 2, *[[damaged(value[k], rng)]] * 6])
        return type(value)([*value[:k], *parts, *value[k + 1 :]])
    if type(value) is int and rng.random() < 0.8:
        bit = 1 << rng.randrange(value.bit_length() + 1)
        return rng.choice([value ^ bit, value ^ bit, value + 1, -value, value >> 8, value << 8])
    return rng.choice(STRANGERS)


def states_in_fixture(version):
    """The states themselves, as that release wrote them."""
    states = []
    with mock.patch("sage_rpm._pluq.from_state", states.append):
        loads((Path(__file__).parent / "fixtures" / f"pluq_format_{version}.sobj").read_bytes())
    return states


def test_a_later_format_is_refused():
    with pytest.raises(ValueError, match="format 99.*upgrade"):
        loaded({**example(QQ).pluq().__getstate__(), "version": 99})


@pytest.mark.parametrize("name", [*PORTABLE, "ZZ[t], NTL", "cyclotomic", "AA[t]"])
def test_all_damage_to_a_new_state_is_seen(name, rng):
    ring = PORTABLE.get(name) or OTHER_RINGS[name]()
    for sparse in False, True:
        good = matrix(example(ring), sparse=sparse).pluq().__getstate__()
        for _ in range(300 * ROUNDS):
            if repr(state := damaged(good, rng)) != repr(good):
                with pytest.raises(ValueError, match="damaged|upgrade"):
                    loaded(state)


def survivors(states, checksum):
    """Load each state with damage that its checksum misses, and use what loads."""
    rng, refused = random.Random(len(states)), 0
    for good in states * 40 * ROUNDS:
        state = damaged(good, rng)
        with suppress(AttributeError, LookupError, OverflowError, TypeError, ValueError):
            state = {**state, "checksum": checksum(state)} if checksum else state
        try:
            F = loaded(state)
        except (ValueError, MemoryError):
            refused += 1
            continue
        with suppress(ArithmeticError, LookupError, MemoryError, ValueError):  # false pivots
            tuple(F), F.right_kernel_matrix()
    return 1 - refused / (len(states) * 40 * ROUNDS)


@pytest.mark.parametrize(
    "version, checksum", [(1, None), (2, format_2.checksum), (3, format_3.checksum)]
)
def test_damage_that_no_checksum_shows_is_never_a_crash(version, checksum):
    share = in_child(survivors, states_in_fixture(version), checksum)
    assert isinstance(share, float) and 0 < share < 0.3, share


def in_format_2(F, **changes):
    state = {**contents.write(F._elimination), "version": 2, **changes}
    return {**state, "checksum": format_2.checksum(state)}


def test_what_the_checksum_of_format_2_leaves_out_is_checked_against_the_rest():
    F = example(RINGS["GF(5)[x]"]).pluq()
    over, rows = in_format_2(F)["elements"]
    assert loaded(in_format_2(F)) == F
    for state in (
        in_format_2(F, ring=("univariate", ("GF(p)", 7), "x")),
        in_format_2(F, elements=(over, {**rows, 0: {**rows[0], 0: [1]}})),
        in_format_2(F, elements=(over, {**rows, 2: {**rows[2], 1: [6]}})),
        in_format_2(F, elements=(over, {**rows, 2: {**rows[2], 1: "x"}})),
        in_format_2(F, elements=(over, {0: rows[0]})),
        in_format_2((example(QQ) / 2).pluq(), ring=("ZZ",)),
        in_format_2(example(GF(7)).pluq(), ring=("GF(p)", (2**521 - 1) * (2**607 - 1))),
    ):
        with pytest.raises(ValueError, match="damaged"):
            loaded(state)


def test_the_factors_in_format_1_must_have_the_rank():
    good = next(state for state in states_in_fixture(1) if state["ring"] == ("GF(p)", 7))
    for change in {"rank": 1}, {"rank": 3}, {"field": ("QQ",)}, {"packed": [0] * 12}:
        with pytest.raises(ValueError, match="damaged"):
            loaded({**good, **change})


def test_a_truncated_file_is_an_error():
    saved = pickle.dumps(example(GF(7)).pluq())
    for size in range(len(saved)):
        with pytest.raises((pickle.UnpicklingError, EOFError)):
            pickle.loads(saved[:size])
