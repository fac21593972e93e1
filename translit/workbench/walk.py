"""Following one string through a sequential FST, to see what each of its labels costs."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import NamedTuple

from fst.far import ARC, STATE, Image

_END = -1


class Walk(NamedTuple):
    """What was written, and the cost of each label read and then of the end."""

    output: list[int]
    costs: list[float]


class Walker:
    """Reads an FST in place, by the rules for stages in `fst.cascade`."""

    def __init__(self, image: Image) -> None:
        self._records, self._start = image.records, image.start
        self._offsets = []
        at = 0
        for _ in range(image.states):
            self._offsets.append(at)
            at += STATE.size + ARC.size * STATE.unpack_from(self._records, at)[1]

    def walk(self, labels: Iterable[int]) -> Walk | None:
        """The one path that reads `labels`, or None if they are refused."""
        walk, state = Walk([], []), self._start
        for label in (*labels, _END):
            cost, read = 0.0, None
            while read != label:
                arc = self._arc(state, label) or self._arc(state, 0)
                if arc is None:
                    return None
                read, written, weight, state = arc
                cost += weight
                if written:
                    walk.output.append(written)
            walk.costs.append(cost)
        return walk

    def _arc(self, state: int, label: int) -> tuple[int, int, float, int] | None:
        at = self._offsets[state]
        final, count = STATE.unpack_from(self._records, at)
        if label == _END:
            return (_END, 0, final, state) if final < math.inf else None

        def arc(index: int) -> tuple[int, int, float, int]:
            return ARC.unpack_from(self._records, at + STATE.size + index * ARC.size)

        index = bisect_left(range(count), label, key=lambda index: arc(index)[0])
        return arc(index) if index < count and arc(index)[0] == label else None
