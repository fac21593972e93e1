"""The best strings of several lattices together, by the log-sum of their costs in each."""

import math
from collections.abc import Iterable, Sequence

import pynini

from fst.engine import Path, log_sum
from fst.far import FormatError
from fst.labels import acceptor

_MOST_TIES = 2000


def best_strings(lattices: Sequence[pynini.Fst], priors: Sequence[float], n: int) -> list[Path]:
    """The n best, with no steps. The lattices are acceptors without epsilons."""
    depth = 2 * n
    while True:
        lists = [_shortest(lattice, depth) for lattice in lattices]
        cut_off = [len(found) == depth for found in lists]
        # No string that is on none of the lists can cost less than this.
        bound = log_sum(
            prior + max(found.values())
            for prior, found, cut in zip(priors, lists, cut_off, strict=True)
            if cut
        )
        texts = set().union(*lists)
        for lattice, found, cut in zip(lattices, lists, cut_off, strict=True):
            if cut and (missing := texts - found.keys()):
                found |= _shortest(lattice @ _any_of(missing), len(missing))
        paths = []
        for text in texts:
            costs = [p + found.get(text, math.inf) for p, found in zip(priors, lists, strict=True)]
            paths.append(Path(text, log_sum(costs), tuple(costs), ()))
        best = sorted(paths, key=lambda path: (path.cost, path.text))[:n]
        if not best or best[-1].cost < bound or depth > 2 * n + _MOST_TIES:
            return best
        depth *= 2


def _shortest(lattice: pynini.Fst, n: int) -> dict[str, float]:
    """The n cheapest distinct strings and their costs."""
    found = {}
    paths = pynini.shortestpath(lattice, nshortest=n, unique=True).paths()
    while not paths.done():
        try:
            text = "".join(map(chr, filter(None, paths.olabels())))
            text.encode()  # which refuses surrogates
        except ValueError:
            raise FormatError("it writes a label that is not a character") from None
        found[text] = float(paths.weight())
        paths.next()
    return found


def _any_of(texts: Iterable[str]) -> pynini.Fst:
    return pynini.union(*map(acceptor, texts)).rmepsilon().arcsort("ilabel")
