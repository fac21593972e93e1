"""Many label sequences as flat arrays, and the array operations that tries are built from."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

Labels = str | Sequence[int]

_DENSE_FACTOR = 8  # a table this many times longer than its keys still beats sorting them


class Corpus(NamedTuple):
    """Sequences laid end to end. Make one to estimate from or score the same words repeatedly."""

    labels: np.ndarray
    lengths: np.ndarray

    @classmethod
    def of(cls, sequences: "Iterable[Labels] | Corpus") -> "Corpus":
        """From strings, whose labels are code points, or from sequences of positive integers."""
        if isinstance(sequences, Corpus):
            return sequences
        items = list(sequences)
        lengths = np.fromiter(map(len, items), np.int64, len(items))
        try:
            text = "".join(items)  # type: ignore[arg-type]
            labels = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<i4")
        except TypeError:
            labels = np.fromiter(chain.from_iterable(map(as_labels, items)), np.int32)
        if labels.min(initial=1) < 1:
            raise ValueError("labels must be positive: 0 is epsilon")
        return cls(labels, lengths)

    @property
    def starts(self) -> np.ndarray:
        """Where each sequence begins in `labels`."""
        return np.cumsum(self.lengths) - self.lengths

    def select(self, mask: np.ndarray) -> "Corpus":
        """The sequences where `mask` is true."""
        return Corpus(self.labels[np.repeat(mask, self.lengths)], self.lengths[mask])


def as_labels(symbols: Iterable[str | int]) -> Iterable[int]:
    """Characters as code points, and integers as they are."""
    if isinstance(symbols, list | tuple) and not (symbols and isinstance(symbols[0], str)):
        return symbols  # type: ignore[return-value]
    return [ord(symbol) if isinstance(symbol, str) else symbol for symbol in symbols]


def rank(keys: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The distinct non-negative keys in order, and the place of each key among them."""
    bound = int(keys.max(initial=0)) + 1
    if bound <= _DENSE_FACTOR * len(keys):
        seen = np.zeros(bound, bool)
        seen[keys] = True
        distinct = np.flatnonzero(seen)
        places = np.empty(bound, np.int32)
        places[distinct] = np.arange(len(distinct))
        return distinct, places[keys].astype(np.int64)
    index_bits = len(keys).bit_length()
    if bound.bit_length() + index_bits > 63 or not len(keys):
        return np.unique(keys, return_inverse=True)
    # Sorting values is several times faster than argsort, so each key carries its own index.
    packed = np.sort(keys.astype(np.int64) << index_bits | np.arange(len(keys)))
    ordered = packed >> index_bits
    is_first = np.concatenate([[True], ordered[1:] != ordered[:-1]])
    places = np.empty(len(keys), np.int64)
    places[packed & ((1 << index_bits) - 1)] = np.cumsum(is_first) - 1
    return ordered[is_first], places


def find(table: np.ndarray, keys: np.ndarray) -> np.ndarray:
    """The place of each non-negative key in the sorted `table`, or -1."""
    if not len(table):
        return np.full(len(keys), -1)
    bound = int(table[-1]) + 1
    if bound <= _DENSE_FACTOR * len(keys):
        places = np.full(bound + 1, -1, np.int32)
        places[table] = np.arange(len(table))
        return places.take(keys, mode="clip").astype(np.int64)
    found = np.searchsorted(table, keys)
    return np.where(table.take(found, mode="clip") == keys, found, -1)
