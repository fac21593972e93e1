"""Whether a first candidate with probability p is right a fraction p of the time."""

from collections.abc import Iterable
from typing import NamedTuple

from translit.evaluation.items import Item

BINS = 10


class Calibration(NamedTuple):
    """The expected calibration error, and the mean probability to compare with top-1."""

    expected_error: float
    mean_probability: float


def calibration(items: Iterable[Item]) -> Calibration | None:
    """Over the items that have a probability, in bins of equal width; None if there are none."""
    guesses = [(item.probability, item.rank == 1) for item in items if item.probability is not None]
    if not guesses:
        return None
    excess = [0.0] * BINS
    for probability, is_right in guesses:
        excess[min(int(probability * BINS), BINS - 1)] += probability - is_right
    return Calibration(
        expected_error=sum(map(abs, excess)) / len(guesses),
        mean_probability=sum(probability for probability, _ in guesses) / len(guesses),
    )
