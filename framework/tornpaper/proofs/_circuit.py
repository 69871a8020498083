"""Symbolic bits. They record what is done to them and simplify nothing: z3 does the reasoning."""

import functools
import operator
from collections.abc import Iterable, Sequence
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

_ZERO, _ONE = 0, 1
_GATES = {"or": operator.or_, "and": operator.and_, "xor": operator.xor}


class NotSymbolic(TypeError):
    """A function did something with a bit that a circuit cannot record."""


class Circuit:
    """Gates over input bits, each stored once and after its operands.

    Attributes:
        inputs: The input bits, as an array of objects.
        spoilt: Whether anything asked for a bit's value, even if it then caught the error.
    """

    def __init__(self, inputs: int) -> None:
        # Numbers 0 and 1 are the constants, and the inputs follow.
        self.inputs: Array = np.fromiter((Bit(self, 2 + i) for i in range(inputs)), object, inputs)
        self.gates: dict[tuple[Any, ...], Bit] = {}
        self.spoilt = False

    def gate(self, key: tuple[Any, ...]) -> "Bit":
        """The bit for an operation's name followed by its operands' numbers."""
        bit = self.gates.get(key)
        if bit is None:
            bit = self.gates[key] = Bit(self, 2 + len(self.inputs) + len(self.gates))
        return bit

    def number(self, bit: object) -> int:
        """The number of a symbolic bit or of a constant."""
        if type(bit) is Bit and bit.circuit is self:
            return bit.number
        if bit is _ZERO or bit is _ONE:  # by far the commonest constants
            return int(bit is _ONE)
        if isinstance(bit, int | np.integer | np.bool_) and int(bit) in (0, 1):
            return int(bit)
        self.spoilt = True
        raise NotSymbolic(f"a {type(bit).__name__} that is not 0 or 1 was used as a bit")

    def numbers(self, bits: Array) -> NDArray[np.intp]:
        """`number` of each, flat."""
        return np.fromiter(map(self.number, bits.ravel().tolist()), np.intp, bits.size)

    def evaluate(self, samples: Sequence[Array]) -> NDArray[np.uint8]:
        """The value of every numbered bit, one row for each of at most 8 inputs."""
        packed = np.packbits(np.array(samples, np.uint8), axis=0, bitorder="little")[0]
        values = [0, 255, *packed.tolist()]
        for name, *operands in self.gates:
            values.append(functools.reduce(_GATES[name], [values[i] for i in operands]))
        rows = np.array([values], np.uint8)
        return np.unpackbits(rows, axis=0, count=len(samples), bitorder="little")

    def smtlib(self, asserted: Iterable[int]) -> str:
        """The claim that these bits are all 1; bit `i` is called `b{i}`."""
        declared = (f"(declare-const b{bit.number} Bool)" for bit in self.inputs)
        bound = (
            f"(let ((b{bit.number} ({key[0]} b{' b'.join(map(str, key[1:]))})))"
            for key, bit in self.gates.items()
        )
        claim = f"(and true b{' b'.join(map(str, asserted))})" + ")" * (len(self.gates) + 2)
        return "\n".join([*declared, "(assert (let ((b0 false) (b1 true))", *bound, claim])


class Bit:
    """Allows `|`, `&`, `^`, `*` and `1 - bit`. Whatever needs its value raises `NotSymbolic`."""

    __slots__ = ("_ors", "circuit", "number")

    def __init__(self, circuit: Circuit, number: int) -> None:
        self.circuit, self.number = circuit, number
        self._ors: dict[int, tuple[Bit, object]] = {}

    def __or__(self, other: object) -> "Bit":
        # Overlapping windows repeat these by the million. Holding `other` keeps its id its own.
        known = self._ors.get(id(other))
        if known is None:
            known = self._ors[id(other)] = self._apply("or", other), other
        return known[0]

    def __and__(self, other: object) -> "Bit":
        return self._apply("and", other)

    def __xor__(self, other: object) -> "Bit":
        return self._apply("xor", other)

    __ror__, __rxor__ = __or__, __xor__
    __rand__ = __mul__ = __rmul__ = __and__

    def _apply(self, name: str, other: object) -> "Bit":
        if isinstance(other, np.ndarray):  # NumPy then goes through its elements
            return NotImplemented  # type: ignore[no-any-return]
        return self.circuit.gate((name, self.number, self.circuit.number(other)))

    def __rsub__(self, other: object) -> "Bit":
        if self.circuit.number(other) != 1:
            self._refuse()
        return self.circuit.gate(("xor", self.number, 1))

    def _refuse(self, *_: object) -> NoReturn:
        self.circuit.spoilt = True
        raise NotSymbolic("it needs the value of a bit")

    # By default these would answer by identity, and a proof would follow one branch only.
    __bool__ = __eq__ = __ne__ = __hash__ = __str__ = __format__ = _refuse
    __int__ = __index__ = __float__ = __lt__ = __le__ = __gt__ = __ge__ = _refuse


def any_of(bits: Array) -> Array:
    """The OR along the last axis, of plain or symbolic bits.

    >>> any_of(np.array([[0, 0], [0, 1]], np.uint8)).tolist()
    [0, 1]
    """
    if bits.dtype != object:
        return np.asarray(bits.any(axis=-1), np.uint8)
    result = np.empty(bits.shape[:-1], object)
    for index in np.ndindex(result.shape):
        row = bits[index].tolist()
        circuit = next((bit.circuit for bit in row if type(bit) is Bit), None)
        if circuit is None:
            result[index] = int(any(row))
        else:
            result[index] = circuit.gate(("or", 0, *dict.fromkeys(map(circuit.number, row))))
    return result
