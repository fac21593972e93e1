"""Costs that depend on context, compiled to deterministic acceptors.

The input is a string of *units*, each of which writes some letters on each of two tapes. A unit's
cost is that of the first of its cases whose conditions hold on those tapes. A condition on what
follows is not known in time, so the cheapest open case is paid at once and the rest later.
"""

import math
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from fst.patterns import DEAD, END, START, Dfa, OneOf, Pattern, Series, Star, to_dfa
from fst.table import Table

# Beyond this many units waiting for what follows, the oldest one's conditions count as unmet.
MOST_WAITING = 4
# Past this size an acceptor is split in two, as its states multiply and its parts' only add.
_MOST_ARCS = 400_000


@dataclass(frozen=True)
class Condition:
    """A pattern that must (or must not) stand just before or just after a unit on one tape."""

    tape: int
    after: bool
    pattern: Pattern
    alphabet: frozenset[str] = field(repr=False)
    negated: bool = False

    @property
    def dfa(self) -> Dfa:
        """Accepts the whole of the tape on its side of the unit, boundary included."""
        anything = Star(OneOf(self.alphabet | {START, END}))
        return to_dfa(Series((self.pattern, anything) if self.after else (anything, self.pattern)))

    def holds(self, before: Sequence[str], after: Sequence[str]) -> bool:
        """Test it directly, given each tape's letters before and after the unit."""
        text = after[self.tape] + END if self.after else START + before[self.tape]
        return self.dfa.accepts(text) != self.negated


class Case(NamedTuple):
    """A cost, infinite to forbid the unit, and when it applies."""

    conditions: tuple[Condition, ...]
    cost: float


class Unit(NamedTuple):
    """The letters on each tape, and the cases in order. Where none applies, it is forbidden."""

    tapes: tuple[str, str]
    cases: tuple[Case, ...]


def context_tables(units: Sequence[Unit]) -> list[tuple[Table, Table]]:
    """Pairs of FSTs that together weigh a string of unit labels, which count from 1.

    The first of a pair maps units to classes that behave alike, and the second weighs those.
    """
    groups: dict[frozenset[Condition], set[int]] = {frozenset(): set()}
    for index, unit in enumerate(units):
        conditions = frozenset(c for case in unit.cases for c in case.conditions)
        groups.setdefault(conditions, set()).add(index)
    return _combine([_Group(units, members).compile() for members in groups.values()])


class _Machine(NamedTuple):
    """A complete DFA over classes of units. State 0 starts, and a forbidden move costs inf."""

    classes: np.ndarray  # unit -> class
    entry: np.ndarray  # unit -> the part of its cost that no context changes
    targets: np.ndarray  # state, class -> state
    costs: np.ndarray
    finals: np.ndarray


# The cases still open for one unit: for each, its (condition, DFA state) pairs and its cost.
_Waiting = tuple[tuple[tuple[tuple[int, int], ...], float], ...]
_State = tuple[tuple[int, ...], tuple[_Waiting, ...]]


class _Group:
    """The acceptor that weighs just those units that share one set of conditions."""

    def __init__(self, units: Sequence[Unit], members: set[int]) -> None:
        used = (c for index in sorted(members) for case in units[index].cases for c in case[0])
        self.conditions = list(dict.fromkeys(used))
        self.dfas = [condition.dfa for condition in self.conditions]
        self.entry = np.zeros(len(units))
        self.units = []
        for index, unit in enumerate(units):
            cases: tuple[Case, ...] = (Case((), 0.0),)
            if index in members:
                self.entry[index] = least = min((c.cost for c in unit.cases), default=math.inf)
                if least < math.inf:
                    cases = tuple(Case(case.conditions, case.cost - least) for case in unit.cases)
            self.units.append(Unit(unit.tapes, cases))

    def compile(self) -> _Machine:
        classes, examples = _classify(self.units, self._behaviour)
        states: list[_State] = [(self._advance([d.start for d in self.dfas], (START, START)), ())]
        numbers = {states[0]: 0}
        targets, costs = [], []
        for state in states:
            for unit in examples:
                following, cost = self._step(state, unit)
                if cost < math.inf and following not in numbers:
                    numbers[following] = len(states)
                    states.append(following)
                targets.append(numbers.get(following, 0))
                costs.append(cost)
        finals = [sum(self._resume(w, (END, END))[1] for w in waiting) for _, waiting in states]
        shape = len(states), len(examples)
        tables = np.reshape(targets, shape), np.reshape(costs, shape), np.array(finals, float)
        return _minimise(_Machine(classes, self.entry, *tables))

    def _behaviour(self, unit: Unit) -> Hashable:
        effects = (
            tuple(dfa.read(state, unit.tapes[condition.tape]) for state in dfa.states)
            for condition, dfa in zip(self.conditions, self.dfas, strict=True)
        )
        return unit.cases, *effects

    def _advance(self, seen: Sequence[int], tapes: tuple[str, str]) -> tuple[int, ...]:
        return tuple(
            0 if condition.after else dfa.read(state, tapes[condition.tape])
            for condition, dfa, state in zip(self.conditions, self.dfas, seen, strict=True)
        )

    def _step(self, state: _State, unit: Unit) -> tuple[_State, float]:
        seen, waiting = state
        results = [self._resume(entry, unit.tapes) for entry in waiting]
        results.append(self._resume(self._open(seen, unit.cases), ("", "")))
        cost = sum(paid for _, paid in results)
        still = [entry for entry, _ in results if entry]
        if len(still) > MOST_WAITING:
            cost += still.pop(0)[-1][1]
        return (self._advance(seen, unit.tapes), tuple(still)), cost

    def _open(self, seen: tuple[int, ...], cases: tuple[Case, ...]) -> _Waiting:
        """The cases whose conditions on what came before hold."""
        opened = []
        for conditions, cost in cases:
            indices = [self.conditions.index(condition) for condition in conditions]
            if all(
                c.after or (seen[i] in self.dfas[i].finals) != c.negated
                for i, c in zip(indices, conditions, strict=True)
            ):
                ahead = tuple((i, self.dfas[i].start) for i in indices if self.conditions[i].after)
                opened.append((ahead, cost))
        return *opened, ((), math.inf)

    def _resume(self, waiting: _Waiting, tapes: tuple[str, str]) -> tuple[_Waiting, float]:
        """Read on; return the cases still open (none once it is settled) and what is now due."""
        remaining = []
        for ahead, cost in waiting:
            undecided = []
            for index, state in ahead:
                condition, dfa = self.conditions[index], self.dfas[index]
                letters = tapes[condition.tape]
                state = dfa.read(state, letters)
                if state != DEAD and state not in dfa.finals and letters != END:
                    undecided.append((index, state))
                elif (state in dfa.finals) == condition.negated:
                    break
            else:
                remaining.append((tuple(undecided), cost))
                if not undecided:
                    break
        due = min(cost for _, cost in remaining)
        if all(cost == due for _, cost in remaining):
            return (), due
        return tuple((ahead, round(cost - due, 6)) for ahead, cost in remaining), due


def _classify(units: list[Unit], key: Callable[[Unit], Hashable]) -> tuple[np.ndarray, list[Unit]]:
    """The class of each unit, and one unit of each class."""
    found: dict[Hashable, tuple[int, Unit]] = {}
    classes = [found.setdefault(key(unit), (len(found), unit))[0] for unit in units]
    return np.array(classes), [unit for _, unit in found.values()]


def _minimise(machine: _Machine) -> _Machine:
    """Merge states with the same future, by refining blocks until none splits."""
    blocks = _number_rows(np.column_stack([machine.finals, machine.costs.round(5)]))
    while True:
        ahead = np.where(np.isfinite(machine.costs), blocks[machine.targets], -1)
        refined = _number_rows(np.column_stack([blocks, ahead]))
        if refined.max() == blocks.max():
            break
        blocks = refined
    kept = np.unique(blocks, return_index=True)[1]
    targets = blocks[machine.targets[kept]]
    return machine._replace(targets=targets, costs=machine.costs[kept], finals=machine.finals[kept])


def _number_rows(rows: np.ndarray) -> np.ndarray:
    """The same number for equal rows, counting in order of first appearance."""
    numbers: dict[bytes, int] = {}
    return np.array([numbers.setdefault(row.tobytes(), len(numbers)) for row in rows])


def _combine(machines: list[_Machine]) -> list[tuple[Table, Table]]:
    """Multiply the machines together, starting afresh whenever the product grows too large."""
    products = [machines[0]]
    for machine in machines[1:]:
        for index, earlier in enumerate(products):
            if product := _intersect(earlier, machine):
                products[index] = product
                break
        else:
            products.append(machine)
    return [_to_tables(_minimise(product)) for product in products]


def _intersect(first: _Machine, second: _Machine) -> _Machine | None:
    classes = _number_rows(np.column_stack([first.classes, second.classes]))
    examples = np.unique(classes, return_index=True)[1]
    left, right = first.classes[examples], second.classes[examples]
    width = len(second.finals)

    def moves(states: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        one, other = np.ix_(states // width, left), np.ix_(states % width, right)
        costs = first.costs[one] + second.costs[other]
        targets = first.targets[one] * width + second.targets[other]
        return np.where(np.isfinite(costs), targets, 0), costs

    reached = np.zeros(len(first.finals) * width, bool)
    frontier = np.array([0])
    while len(frontier):
        reached[frontier] = True
        if reached.sum() * len(examples) > _MOST_ARCS:
            return None
        ahead = moves(frontier)[0]
        frontier = np.unique(ahead[~reached[ahead]])
    states = np.flatnonzero(reached)
    targets, costs = moves(states)
    finals = first.finals[states // width] + second.finals[states % width]
    numbers = np.cumsum(reached) - 1
    return _Machine(classes, first.entry + second.entry, numbers[targets], costs, finals)


def _to_tables(machine: _Machine) -> tuple[Table, Table]:
    units = np.flatnonzero(np.isfinite(machine.entry))
    hub = np.zeros(len(units))
    labels = machine.classes[units] + 1
    view = Table.from_columns(0, [0.0], hub, units + 1, labels, machine.entry[units], hub)
    allowed = states, classes = np.nonzero(np.isfinite(machine.costs))
    columns = classes + 1, classes + 1, machine.costs[allowed], machine.targets[allowed]
    return view, Table.from_columns(0, machine.finals, states, *columns)
