"""Putting the hooks into Sage's classes, and taking them out."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from typing import Any

from .._native.hooks import MethodHook, ProductHook, hook_product
from ..linalg import _sizes as sizes
from ..linalg._families import FAMILIES
from ..linalg._questions import QUESTIONS
from . import report
from .methods import METHODS, take_method, take_product
from .polynomials import hook_polynomials


class _State:
    is_on = False
    always = False
    hooks: list[MethodHook | ProductHook] = []


def _least(families: Any, column: str) -> int:
    return min(min(sizes.for_accelerate(family, column)) for family in families)


def _classes() -> list[tuple[type, Any]]:
    """Return those of this Sage that have a size in the table, subclasses before their bases."""
    found = []
    for name, families in FAMILIES.items():
        if _least(families, "rank") != sizes.NO_ENGINE:
            with suppress(AttributeError, ImportError):
                module = import_module(f"sage.matrix.matrix_{name}")
                found.append((getattr(module, f"Matrix_{name}"), families))
    return sorted(found, key=lambda pair: -len(pair[0].__mro__))


def _install() -> None:
    for cls, families in _classes():
        for name in METHODS:
            least = _least(families, QUESTIONS[name].column)
            if least < sizes.NEVER:
                _State.hooks.append(MethodHook(cls, name, least, partial(take_method, name)))
        if (least := _least(families, "product")) < sizes.NEVER:
            _State.hooks.append(hook_product(cls, least, take_product))
        _State.hooks.extend(hook_polynomials(cls, families))


def _switch(on: bool, always: bool) -> None:
    if (on, always) == (_State.is_on, _State.always):
        return
    _State.is_on = _State.always = False
    sizes.set_always(always)
    try:
        while _State.hooks:
            _State.hooks[-1].remove()
            _State.hooks.pop()
        if on:
            _install()
    finally:  # after an interrupt, switching off still removes what is there
        _State.is_on, _State.always = bool(_State.hooks), always


def _check_flag(name: str, value: Any) -> bool:
    if value not in (True, False):
        raise ValueError(f"{name} must be one of True, False, not {value!r}")
    return bool(value)


def accelerate(on: bool = True, always: bool = False) -> None:
    r"""
    Make Sage's own matrix methods and operators use :mod:`sage_rpm.linalg` where that is quicker.

    This covers echelon forms over fields, ranks, pivots, kernels over fields, linear systems,
    determinants, inverses, products, powers and characteristic and minimal polynomials, wherever in
    Sage they are called. The results stay the same. A call that names an ``algorithm`` other than
    the default still goes to Sage.

    INPUT:

    - ``on`` -- boolean (default: ``True``); ``False`` puts back exactly what was there
    - ``always`` -- boolean (default: ``False``); whether to take calls of every size, for testing

    EXAMPLES::

        sage: import sage_rpm
        sage: A = random_matrix(GF(2^61 - 1), 40, 60)
        sage: before = copy(A).right_kernel()
        sage: sage_rpm.accelerate()
        sage: A.right_kernel() == before
        True
        sage: 'right_kernel_matrix' in str(sage_rpm.acceleration_report())
        True
        sage: sage_rpm.accelerate(False)
    """
    on, always = _check_flag("on", on), _check_flag("always", always)
    if on and not _State.is_on:
        report.clear()
    _switch(on, on and always)


@contextmanager
def accelerated(always: bool = False) -> Iterator[None]:
    r"""
    Return a context in which :func:`accelerate` is on. Leaving it restores the state that it found.

    That state is the whole process's, not one thread's.

    INPUT:

    - ``always`` -- boolean (default: ``False``); whether to take calls of every size, for testing

    EXAMPLES::

        sage: import sage_rpm
        sage: with sage_rpm.accelerated(always=True):
        ....:     matrix(QQ, [[1, 2], [3, 4]]).det()
        -2
    """
    before = _State.is_on, _State.always
    try:
        accelerate(True, always)
        yield
    finally:
        _switch(*before)
