"""The engine that defines the answers: compose stage by stage, then take the shortest paths."""

import copy
import math
from collections.abc import Iterable, Mapping, Sequence

import pynini

from fst.cascade import Cascade
from fst.engine import HEAD, Path, Row, log_sum, total_cost, with_filter
from fst.far import FormatError, Image
from fst.labels import acceptor

_MARGIN = 14.0  # between stages, paths this much worse than the best are dropped
_WIDENINGS = (1, 2, math.inf)
_MOST_TIES = 2000


def read_fst(image: Image) -> pynini.Fst:
    """A checked copy of an FST, sorted for composition."""
    # OpenFst reserves room for whatever arc count it reads, and aborts if there is none.
    records, at = image.records, 0
    for _ in range(image.states):
        at += 12 + 16 * int.from_bytes(records[at + 4 : at + 12], "little")
    if at != len(records):
        raise FormatError("an FST's arc counts do not match its size")
    machine = pynini.Fst.read_from_string(image.with_unknown_properties())
    if not machine.verify():
        raise FormatError("an FST has an impossible arc")
    return machine.arcsort("ilabel")


class PyniniEngine:
    """See `fst.engine.Engine`. `beam` scales the pruning between stages; infinity turns it off."""

    def __init__(self, cascade: Cascade, images: Mapping[str, Image], beam: float = 1.0) -> None:
        self._cascade = cascade
        self._fsts = {key: read_fst(image) for key, image in images.items()}
        self._margin = _MARGIN * beam

    def search(
        self,
        words: Sequence[str],
        n: int,
        origin: int | None,
        lattice: Image | None,
        row: type[Row],
    ) -> list[list[Row]]:
        return [self._rows(self._front(word, lattice), word, n, origin, row) for word in words]

    def paths(
        self, words: Sequence[str], n: int, origin: int | None, lattice: Image | None
    ) -> list[list[Path]]:
        found = []
        for word in words:
            best, histories = self._best(self._front(word, lattice), self._priors(word, origin), n)
            found.append([path._replace(steps=self._steps(path, histories)) for path in best])
        return found

    def cost(self, word: str, target: str, origin: int | None, lattice: Image | None) -> float:
        steps, priors = self._front(word, lattice), self._priors(word, origin)
        best, _ = self._best(steps, priors, HEAD)
        if not best or "\0" in target:
            return math.inf
        histories = self._apply_stages(self._leading_to(steps, target), priors, math.inf)
        raw = log_sum(
            prior + _distance(history[-1] @ acceptor(target))
            for prior, history in zip(priors, histories, strict=True)
        )
        return max(0.0, raw - total_cost([path.cost for path in best]))

    def prior_costs(self, word: str) -> list[float]:
        read = self._read(word, self._cascade.prior_readers)
        costs = [_distance(read @ self._fsts[key]) for key in self._cascade.priors]
        if log_sum(costs) == math.inf:
            costs = [0.0] * len(self._cascade.origins)
        return [cost - log_sum(costs) for cost in costs]

    def restricted(self, acceptor: Image) -> "PyniniEngine":
        engine = copy.copy(self)
        engine._cascade, key = with_filter(self._cascade)
        engine._fsts = {**self._fsts, key: read_fst(acceptor)}
        return engine

    def _priors(self, word: str, origin: int | None) -> list[float]:
        if origin is None:
            return self.prior_costs(word)
        return [0.0 if i == origin else math.inf for i in range(len(self._cascade.origins))]

    def _compose(self, lattice: pynini.Fst, keys: Iterable[str]) -> pynini.Fst:
        for key in keys:
            lattice = pynini.compose(lattice, self._fsts[key])
        return lattice

    def _read(self, word: str, readers: Iterable[str]) -> pynini.Fst:
        if "\0" in word:  # label 0 is epsilon, not a letter
            return pynini.Fst()
        read = acceptor(word)
        for key in readers:
            paths = pynini.shortestpath(_acyclic(read @ self._fsts[key])).paths()
            if paths.done():
                return pynini.Fst()
            read = acceptor(filter(None, paths.olabels()))
        return read

    def _front(self, word: str, given: Image | None) -> pynini.Fst:
        if given:
            return _tidy(read_fst(given).project("output"))
        read = self._read(word, self._cascade.readers)
        return _tidy(self._compose(read, self._cascade.front).project("output"))

    def _leading_to(self, lattice: pynini.Fst, target: str) -> pynini.Fst:
        """The part of a lattice that the rewriting stages can turn into `target`."""
        keys = (key for s in self._cascade.stages if s.keep == "output" for key in s.fsts)
        steps = (self._compose(lattice, keys) @ acceptor(target)).project("input")
        return lattice @ pynini.arcmap(steps, map_type="rmweight").optimize()

    def _apply_stages(
        self, lattice: pynini.Fst, priors: Sequence[float], margin: float
    ) -> list[list[pynini.Fst]]:
        """For each origin, the lattice before each stage and after the last."""
        histories = [[lattice if prior < math.inf else pynini.Fst()] for prior in priors]
        for stage in self._cascade.stages:
            done: dict[int, pynini.Fst] = {}  # origins share their work until they part ways
            for origin, history in zip(self._cascade.origins, histories, strict=True):
                before = history[-1]
                if stage.origin in (None, origin) and id(before) not in done:
                    after = _acyclic(self._compose(before, stage.fsts).project(stage.keep))
                    done[id(before)] = after.prune(weight=margin) if margin < math.inf else after
                history.append(done[id(before)] if stage.origin in (None, origin) else before)
        return histories

    def _best(
        self, lattice: pynini.Fst, priors: Sequence[float], n: int
    ) -> tuple[list[Path], list[list[pynini.Fst]]]:
        for widening in _WIDENINGS:
            margin = self._margin * widening
            histories = self._apply_stages(lattice, priors, margin)
            best = _mix([_tidy(history[-1].copy()) for history in histories], priors, n)
            if len(best) == n or margin == math.inf:
                break
        return best, histories

    def _rows(
        self, lattice: pynini.Fst, word: str, n: int, origin: int | None, row: type[Row]
    ) -> list[Row]:
        best, _ = self._best(lattice, self._priors(word, origin), max(n, HEAD))
        total = total_cost([path.cost for path in best])
        rows = ((path.text, path.cost - total, math.exp(total - path.cost)) for path in best[:n])
        return [tuple.__new__(row, values) for values in rows]

    def _steps(self, path: Path, histories: list[list[pynini.Fst]]) -> tuple[int, ...]:
        """Trace a string back through the rewriting stages of its cheapest origin."""
        history = histories[path.origin_costs.index(min(path.origin_costs))]
        labels = [*map(ord, path.text)]
        for stage, before in reversed([*zip(self._cascade.stages, history, strict=False)]):
            if stage.keep == "output":
                cheapest = pynini.shortestpath(self._compose(before, stage.fsts) @ acceptor(labels))
                labels = [label for label in cheapest.paths().ilabels() if label]
        return tuple(labels)


def _mix(lattices: Sequence[pynini.Fst], priors: Sequence[float], n: int) -> list[Path]:
    """The n best strings by their log-sum over the origins' lattices."""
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
        labels = [label for label in paths.olabels() if label]
        if any(label > 0x10FFFF or 0xD800 <= label < 0xE000 for label in labels):
            raise FormatError("it writes a label that is not a character")
        found["".join(map(chr, labels))] = float(paths.weight())
        paths.next()
    return found


def _any_of(texts: Iterable[str]) -> pynini.Fst:
    return pynini.union(*map(acceptor, texts)).optimize().arcsort("ilabel")


def _distance(lattice: pynini.Fst) -> float:
    if not lattice.num_states():
        return math.inf
    return float(pynini.shortestdistance(_acyclic(lattice), reverse=True)[lattice.start()])


def _tidy(lattice: pynini.Fst) -> pynini.Fst:
    return _acyclic(lattice.connect()).rmepsilon()


def _acyclic(lattice: pynini.Fst) -> pynini.Fst:
    if lattice.properties(pynini.CYCLIC, True) == pynini.CYCLIC:
        raise FormatError("it gives a lattice with a cycle")
    return lattice
