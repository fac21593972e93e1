"""Text as FSTs. A letter's label is its code point."""

from collections.abc import Iterable

import pynini
import pywrapfst


def acceptor(text_or_labels: str | Iterable[int]) -> pynini.Fst:
    """The FST of exactly this string. Unlike `pynini.accep`, it gives brackets no meaning."""
    labels = map(ord, text_or_labels) if isinstance(text_or_labels, str) else text_or_labels
    machine = pynini.Fst()
    state = machine.add_state()
    machine.set_start(state)
    free = pywrapfst.Weight.one("tropical")
    for label in labels:
        machine.add_arc(state, pywrapfst.Arc(label, label, free, state + 1))
        state = machine.add_state()
    return machine.set_final(state)


def labels_of(text: str) -> tuple[int, ...]:
    """The label of each letter."""
    return tuple(map(ord, text))
