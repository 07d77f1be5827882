"""Calling Python from a cached kernel, for users' functions and for rate types that have no kernel.

The kernel holds only an address. Arguments and results pass through arrays that both sides know.
"""

import ctypes
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, overload

from rocketperf.numerics.jit import Floats

_SIGNATURE = ctypes.CFUNCTYPE(None)


class Callback:
    """A Python function that kernels may call for as long as this object lives.

    An exception cannot cross compiled code. It fills `outputs` with NaN, which stops the kernel, and `reraise`
    throws it afterwards.
    """

    def __init__(self, function: Callable[[], None], outputs: Floats) -> None:
        self._errors: list[BaseException] = []
        errors = self._errors

        def guarded() -> None:
            try:
                if not errors:
                    function()
            except BaseException as error:
                errors.append(error)
            if errors:
                outputs.fill(float("nan"))

        self._pointer = _SIGNATURE(guarded)
        self.address = int(ctypes.cast(self._pointer, ctypes.c_void_p).value or 0)

    def reraise(self) -> None:
        if self._errors:
            raise self._errors.pop()


def call_back(address: int) -> None:
    """Run the Callback at this address."""
    _SIGNATURE(address)()


@intrinsic
def _call_pointer(_typing_context: Any, address: Any) -> Any:
    def generate(_context: Any, builder: Any, _signature: Any, arguments: Any) -> None:
        builder.call(builder.inttoptr(arguments[0], ir.FunctionType(ir.VoidType(), []).as_pointer()), [])

    return types.void(address), generate


@overload(call_back)
def _compiled_call_back(address):  # type: ignore[no-untyped-def]  # Numba wants the two signatures identical.
    return lambda address: _call_pointer(address)
