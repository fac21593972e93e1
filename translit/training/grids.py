"""Every way to cut pairs of words into graphones, as arrays that hold many pairs at once.

Cell (i, j) of a pair's grid stands for having read i letters of one word and j of the other. A
graphone of shape (a, b) is an edge from there to (i + a, j + b).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np

from fst.corpus import rank
from translit.grammar.model import Graphone

Shape = tuple[int, int]
NO_EDGE = 0
_CELLS_IN_A_BATCH = 250_000
_UNREACHED = 10**7


class Inventory:
    """Numbers each graphone of an open shape that the words could hold, and each given one."""

    def __init__(
        self, pairs: Sequence[Graphone], open_shapes: Sequence[Shape], given: Iterable[Graphone]
    ) -> None:
        closed: dict[Shape, list[Graphone]] = {}
        for graphone in given:
            closed.setdefault(shape_of(graphone), []).append(graphone)
        self.shapes = list(dict.fromkeys([*open_shapes, *sorted(closed)]))
        self._sides = [_Substrings([pair[side] for pair in pairs]) for side in (0, 1)]
        self._texts, self._places, self._blocks = {}, {}, {}
        self.size = 1
        for shape in self.shapes:
            for side, substrings in enumerate(self._sides):
                present = substrings.of_length(shape[side])[0]
                texts = {graphone[side] for graphone in closed.get(shape, ())}
                texts |= set(present if shape in open_shapes else ())
                places = {text: place for place, text in enumerate(sorted(texts))}
                self._texts[shape, side] = list(places)
                self._places[shape, side] = places
            count = len(self._texts[shape, 0]) * len(self._texts[shape, 1])
            self._blocks[shape] = slice(self.size, self.size + count)
            self.size += count
        self._columns = {
            (shape, side): np.array(
                [places.get(text, -1) for text in self._sides[side].of_length(shape[side])[0]]
                + [-1],
                np.int32,
            )
            for (shape, side), places in self._places.items()
        }

    def block(self, shape: Shape) -> slice:
        """The numbers of one shape's graphones."""
        return self._blocks[shape]

    def number(self, graphone: Graphone) -> int:
        """The number of a graphone that was given."""
        shape = shape_of(graphone)
        row, column = (self._places[shape, side][graphone[side]] for side in (0, 1))
        return self._blocks[shape].start + row * len(self._texts[shape, 1]) + column

    def graphone(self, number: int) -> Graphone:
        """The inverse of `number`."""
        shape = next(shape for shape, block in self._blocks.items() if number < block.stop)
        row, column = divmod(number - self._blocks[shape].start, len(self._texts[shape, 1]))
        return self._texts[shape, 0][row], self._texts[shape, 1][column]

    def grids(self, chosen: np.ndarray) -> Iterator["Grids"]:
        """The grids of some of the pairs, in batches of similar size."""
        heights, widths = (side.lengths for side in self._sides)
        chosen = chosen[np.lexsort((widths[chosen], heights[chosen]))]
        while len(chosen):
            head = chosen[: _CELLS_IN_A_BATCH // 16]
            cells = (heights[head] + 1) * np.maximum.accumulate(widths[head] + 1)
            count = max(1, int((cells * np.arange(1, len(head) + 1) <= _CELLS_IN_A_BATCH).sum()))
            batch, chosen = chosen[:count], chosen[count:]
            edges = {shape: self._edges(batch, shape) for shape in self.shapes}
            edges = {shape: numbers for shape, numbers in edges.items() if numbers.any()}
            yield Grids(batch, heights[batch], widths[batch], edges)

    def _edges(self, batch: np.ndarray, shape: Shape) -> np.ndarray:
        rows, columns = (
            self._columns[shape, side][self._sides[side].starting(batch, shape[side])]
            for side in (0, 1)
        )
        # A missing side is made so negative that the sum is too.
        first = rows * len(self._texts[shape, 1]) + self._blocks[shape].start
        first, columns = (
            np.where(rows < 0, -self.size, first),
            np.where(columns < 0, -self.size, columns),
        )
        return np.maximum(first[:, None] + columns[None], NO_EDGE)


class Grids(NamedTuple):
    """`edges[shape][i, j, k]` numbers the graphone that leaves cell (i, j) of pair `pairs[k]`."""

    pairs: np.ndarray
    heights: np.ndarray
    widths: np.ndarray
    edges: dict[Shape, np.ndarray]

    def add_expected_counts(
        self, probabilities: np.ndarray, weights: np.ndarray, counts: np.ndarray
    ) -> None:
        """The forward-backward algorithm."""
        values = {shape: probabilities[numbers] for shape, numbers in self.edges.items()}
        ends = self.heights, self.widths, np.arange(len(self.pairs))
        forward, backward = np.zeros((2, *self._size))
        forward[0, 0] = 1
        _sweep(forward, values, np.add, np.multiply)
        total = forward[ends]
        backward[ends] = weights[self.pairs] * (total > 1e-290) / np.maximum(total, 1e-290)
        turned = {shape: value[::-1, ::-1] for shape, value in values.items()}
        _sweep(backward[::-1, ::-1], turned, np.add, np.multiply)
        for (a, b), value in values.items():
            value *= forward[: len(value), : value.shape[1]]
            value *= backward[a:, b:]
            used = value > 1e-7
            np.add.at(counts, self.edges[a, b][used], value[used])

    def best_paths(self, costs: np.ndarray) -> list[list[int]]:
        """Each pair's cheapest graphones, or none. Whole costs make ties fall the same way."""
        whole = np.minimum(np.rint(costs * 100), _UNREACHED).astype(np.int32)
        values = {shape: whole[numbers] for shape, numbers in self.edges.items()}
        best = np.full(self._size, _UNREACHED, np.int32)
        best[0, 0] = 0
        _sweep(best, values, np.minimum, np.add)
        i, j, k = self.heights.copy(), self.widths.copy(), np.arange(len(self.pairs))
        k = k[best[i, j, k] < _UNREACHED]
        paths = np.zeros((len(self.pairs), sum(self._size[:2])), np.int64)
        for column in reversed(paths.T):
            waiting = k = k[i[k] + j[k] > 0]
            for (a, b), value in values.items():
                able = waiting[(i[waiting] >= a) & (j[waiting] >= b)]
                cell = i[able] - a, j[able] - b, able
                fits = best[cell] + value[cell] == best[i[able], j[able], able]
                column[able[fits]] = self.edges[a, b][cell][fits]
                i[able[fits]] -= a
                j[able[fits]] -= b
                waiting = waiting[column[waiting] == NO_EDGE]
        return [list(filter(None, path)) for path in paths.tolist()]

    @property
    def _size(self) -> tuple[int, int, int]:
        return self.heights.max() + 1, self.widths.max() + 1, len(self.pairs)


def shape_of(graphone: Graphone) -> Shape:
    """How many letters it has on each side."""
    return len(graphone[0]), len(graphone[1])


def _sweep(
    cells: np.ndarray, values: dict[Shape, np.ndarray], plus: np.ufunc, times: Callable
) -> None:
    """Fill the cells in order, in either semiring."""
    width = cells.shape[1]
    across = [(b, value) for (a, b), value in values.items() if not a]
    for i, row in enumerate(cells):
        for (a, b), value in values.items():
            if 0 < a <= i:
                plus(row[b:], times(cells[i - a, : width - b], value[i - a]), out=row[b:])
        for j in range(width):
            for b, value in across:
                if b <= j:
                    plus(row[j], times(row[j - b], value[i, j - b]), out=row[j])


class _Substrings:
    """Numbers the substrings of many words."""

    def __init__(self, words: Sequence[str]) -> None:
        self.lengths = np.array([len(word) for word in words])
        self._starts = np.cumsum(self.lengths + 1) - self.lengths - 1
        self._text = "\0".join(words) + "\0"
        self._codes = np.frombuffer(self._text.encode("utf-32-le"), "<u4").astype(np.int64)
        self._found = [([""], np.zeros(len(self._codes), np.int64))]

    def of_length(self, length: int) -> tuple[list[str], np.ndarray]:
        """The distinct ones, and the number of the one at each place in the text, or -1."""
        while length >= (size := len(self._found)):
            shorter, last = self._found[-1][1], np.roll(self._codes, 1 - size)
            places = np.flatnonzero((shorter >= 0) & (last > 0))
            numbers = np.full(len(shorter), -1)
            distinct, numbers[places] = rank(shorter[places] << 21 | last[places])
            examples = np.empty(len(distinct), np.int64)
            examples[numbers[places]] = places
            self._found.append(([self._text[at : at + size] for at in examples.tolist()], numbers))
        return self._found[length]

    def starting(self, words: np.ndarray, length: int) -> np.ndarray:
        """For each offset and word, the number of the substring there, or -1."""
        offsets = np.arange(max(0, self.lengths[words].max() + 1 - length))[:, None]
        numbers = self.of_length(length)[1].take(self._starts[words] + offsets, mode="clip")
        return np.where(offsets + length <= self.lengths[words], numbers, -1)
