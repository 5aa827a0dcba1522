"""Public functions that spell out their keywords, and hand them all on by name."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from functools import WRAPPER_ASSIGNMENTS, wraps
from typing import ParamSpec, TypeVar

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


def implemented_by(
    implementation: Callable[..., Result], **fixed: object
) -> Callable[[Callable[Parameters, Result]], Callable[Parameters, Result]]:
    """Make a function out of a signature and a docstring.

    A call passes each parameter to ``implementation`` by name, with the defaults filled in, and
    ``fixed`` as well. So a keyword that is added to the signature cannot get lost on its way.
    """

    def decorate(declaration: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
        signature = inspect.signature(declaration)

        # networkx's dispatcher reads the defaults from the function, not from its signature.
        @wraps(declaration, (*WRAPPER_ASSIGNMENTS, "__defaults__", "__kwdefaults__"))
        def function(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Result:
            declaration(*args, **kwargs)  # It has no body, so this only refuses a malformed call.
            call = signature.bind(*args, **kwargs)
            call.apply_defaults()
            return implementation(**call.arguments, **fixed)

        return function

    return decorate
