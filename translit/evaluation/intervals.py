"""Confidence intervals over test items."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from translit.evaluation.measures import Share

CONFIDENCE = 0.95
_RESAMPLES = 1000
_SEED = 0

Interval = tuple[float, float]


def wilson(proportion: float, trials: int) -> Interval:
    """Wilson's score interval, which unlike a bootstrap keeps a width at 0% and 100%."""
    z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
    centre = proportion + z * z / (2 * trials)
    spread = z * math.sqrt(proportion * (1 - proportion) / trials + (z / (2 * trials)) ** 2)
    scale = 1 + z * z / trials
    return max((centre - spread) / scale, 0.0), min((centre + spread) / scale, 1.0)


def bootstrap(measures: Sequence[Sequence[Share]]) -> list[Interval]:
    """A percentile interval for each measure, given its share of every item."""
    shares = np.array(measures, dtype=float).transpose(0, 2, 1).copy()
    items = shares.shape[2]
    random = np.random.RandomState(_SEED)  # The one generator that NumPy promises never to change.
    values = []
    for _ in range(_RESAMPLES):
        times_drawn = np.bincount(random.randint(items, size=items), minlength=items)
        amounts, totals = (shares @ times_drawn.astype(float)).T
        values.append(np.divide(amounts, totals, out=np.zeros_like(amounts), where=totals > 0))
    bounds = np.quantile(values, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2], axis=0)
    return [(float(low), float(high)) for low, high in bounds.T]
