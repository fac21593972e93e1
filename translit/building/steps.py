"""The moves of the search.

A *graphone* pairs some source letters with some target letters. One that reads no letters, such as
an unspoken schwa on the way from Latin, could repeat for ever. So the search moves by *steps*: one
graphone that reads letters, with up to two insertions after it, or one before it to start a word.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import NamedTuple

from fst.patterns import DEAD, Dfa

# Two insertions in a row are tried only where together they cost no more than this.
_DEAREST_DOUBLE = 7.0


class Step(NamedTuple):
    """Indices of graphones, and whether the step may start a word or stand later in one."""

    graphones: tuple[int, ...]
    may_start: bool
    may_follow: bool


def possible_steps(
    graphones: Sequence[tuple[str, str]], costs: Sequence[float], targets: Dfa
) -> list[Step]:
    """Every step over (source, target) graphones whose output can be part of a target word."""
    insertions = [index for index, (source, _) in enumerate(graphones) if not source]
    tails: list[tuple[int, ...]] = [(), *((index,) for index in insertions)]
    tails += [
        (i, j) for i in insertions for j in insertions if costs[i] + costs[j] <= _DEAREST_DOUBLE
    ]

    def sequences() -> Iterator[tuple[int, ...]]:
        for index, (source, _) in enumerate(graphones):
            if source:
                yield from ((index, *tail) for tail in tails)
                yield from ((first, index) for first in insertions)

    place = step_placer(graphones, targets)
    return [step for step in map(place, sequences()) if step.may_start or step.may_follow]


def step_placer(
    graphones: Sequence[tuple[str, str]], targets: Dfa
) -> Callable[[tuple[int, ...]], Step]:
    """A function that finds where in a target word a sequence of graphones can stand."""

    @cache
    def reached(text: str, from_start: bool) -> frozenset[int]:
        if not text:
            return frozenset([targets.start] if from_start else targets.states)
        earlier = reached(text[:-1], from_start)
        return frozenset(targets.read(state, text[-1]) for state in earlier) - {DEAD}

    def place(indices: tuple[int, ...]) -> Step:
        written = "".join(graphones[index][1] for index in indices)
        reads_first = bool(graphones[indices[0]][0])
        return Step(
            indices, bool(reached(written, True)), reads_first and bool(reached(written, False))
        )

    return place
