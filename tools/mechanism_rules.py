"""The rules of Quan's §2.2 and §2.3: which exchange reactions can occur, and which bonds they break.

A species' structure is known from its dissociations, all 84 of which can be read in the report. An exchange either
passes one fragment to another species (abstraction), or swaps fragments between two (four-centre). Anything else
needs a rearrangement, and is ruled out, as the report rules out those of improbable structure.
"""

import itertools
from collections.abc import Iterable, Iterator
from typing import NamedTuple

Side = tuple[str, ...]
Key = frozenset[Side]


class Equation(NamedTuple):
    left: Side
    right: Side
    third_body: bool = False

    @classmethod
    def parse(cls, text: str) -> "Equation":
        left, right = (tuple(name for name in side.split() if name not in ("+", "M")) for side in text.split("="))
        return cls(left, right, " M" in text)

    @property
    def key(self) -> tuple[Key, bool]:
        """The same in either direction and any order."""
        return frozenset((tuple(sorted(self.left)), tuple(sorted(self.right)))), self.third_body

    @property
    def species(self) -> set[str]:
        return {*self.left, *self.right}

    def reversed(self) -> "Equation":
        return Equation(self.right, self.left, self.third_body)

    def __str__(self) -> str:
        collider = ("M",) * self.third_body
        return " <=> ".join(" + ".join(side + collider) for side in (self.left, self.right))


class Structures:
    """The ways in which each species splits in two."""

    def __init__(self, dissociations: Iterable[Equation]) -> None:
        self.splits: dict[str, list[Side]] = {}
        self._joined: dict[Side, str] = {}
        for (whole,), (a, b), _ in dissociations:
            self.splits.setdefault(whole, []).extend(dict.fromkeys([(a, b), (b, a)]))
            self._joined[a, b] = self._joined[b, a] = whole

    def exchanges(self, first: str, second: str) -> Iterator[tuple[Side, list[tuple[str, Side]]]]:
        """Yield the products of each exchange between two species, and the bonds it breaks; abstractions first."""
        for taker, giver in ((first, second), (second, first)):
            for passed, left_behind in self.splits.get(giver, ()):
                if product := self._joined.get((taker, passed)):
                    yield (product, left_behind), [(giver, (passed, left_behind))]
        for (a, b), (c, d) in itertools.product(self.splits.get(first, ()), self.splits.get(second, ())):
            if (a, c) in self._joined and (b, d) in self._joined:
                yield (self._joined[a, c], self._joined[b, d]), [(first, (a, b)), (second, (c, d))]

    def all_exchanges(self, species: Iterable[str]) -> Iterator[Equation]:
        """Yield every exchange among these species, some more than once."""
        names = list(species)
        for pair in itertools.combinations_with_replacement(names, 2):
            for products, _ in self.exchanges(*pair):
                if sorted(products) != sorted(pair) and set(products) <= set(names):
                    yield Equation(pair, products)
