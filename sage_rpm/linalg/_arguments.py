"""Reading the arguments of a call as Sage's method of that class would."""

from __future__ import annotations

import inspect
from collections.abc import Mapping
from functools import cache
from typing import Any

_NO_DEFAULT = object()


@cache
def _parameters(cls: type, name: str) -> dict[str, Any] | None:
    """Return those that may be positional, with their defaults, or ``None`` if Sage hides them."""
    from sage.misc.sageinspect import sage_getargspec

    method = inspect.unwrap(getattr(cls, name))
    try:
        specification = inspect.getfullargspec(method)
    except TypeError:
        try:
            specification = sage_getargspec(method)
        except (OSError, SyntaxError, TypeError, ValueError):
            return None
    names, defaults = specification[0][1:], specification[3] or ()
    return dict(zip(names, [*[_NO_DEFAULT] * (len(names) - len(defaults)), *defaults]))


def options_of(
    cls: type,
    name: str,
    arguments: tuple[Any, ...],
    keywords: dict[str, Any],
    understood: Mapping[str, tuple[Any, ...] | None],
) -> dict[str, Any] | None:
    """
    Return by name the arguments that are ``understood``, or ``None`` if only Sage can answer.

    That maps a name to its values, or to ``None`` for any. Other arguments must have their default.
    """
    if not arguments and not keywords:
        return {}
    if "B" in understood and len(arguments) == 1 and not keywords:
        return {"B": arguments[0]}
    parameters = _parameters(cls, name)
    if parameters is None or len(arguments) > len(parameters):
        return None
    given = dict(zip(parameters, arguments))
    if given.keys() & keywords.keys():
        return None
    options = {}
    for key, value in {**given, **keywords}.items():
        if key in parameters and _is_among(value, (parameters[key],)):
            continue
        values = understood.get(key, ())
        if values is not None and not _is_among(value, values):
            return None
        options[key] = value
    return options


def _is_among(value: Any, values: tuple[Any, ...]) -> bool:
    return any(type(value) is type(known) and value == known for known in values)
