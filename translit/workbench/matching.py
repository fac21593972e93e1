"""Which rule decides each graphone of a path, and the nearest thing to a path where none exists."""

import heapq
import math
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from translit.alignment import Alignment
from translit.building.channel import by_graphone
from translit.building.rule_table import RuleTable
from translit.grammar.model import ORIGINS, Alternative, oriented
from translit.workbench.explanation import Link, Rule, shown

NO_RULE = "no rule"
LEARNED = "learned from pairs"
# In a nearest path: a graphone with no rule of its own, a rule out of place, a letter with no rule.
_LEARNED_COST, _MISFIT_COST, _GAP_COST = 5.0, 10.0, 14.0


class RuleMatcher:
    """`binding` says whether the model obeys the rules' contexts; a trained one need not."""

    def __init__(self, table: RuleTable, binding: bool) -> None:
        self._direction, self._binding = table.direction, binding
        grouped = by_graphone(table.alternatives, table.direction)
        self._rules = {oriented(g, table.direction): own for g, own in grouped.items()}
        self._in_model = {oriented(graphone, table.direction) for graphone in table.graphones}
        self._targets: dict[str, list[str]] = {}
        for source, target in sorted({*self._rules, *self._in_model}):
            self._targets.setdefault(source, []).append(target)

    def links(self, alignment: Alignment, origin: str) -> list[Link]:
        """The rule behind each graphone of a real path, with its cost as written."""
        source, target = ("".join(side) for side in zip(*alignment, strict=True))
        links, i, j = [], 0, 0
        for read, written in alignment:
            before = source[:i], target[:j]
            i, j = i + len(read), j + len(written)
            # Training may carry one origin's rule over to the other.
            fitting = (
                self._deciding((read, written), before, (source[i:], target[j:]), each)
                for each in (origin, *ORIGINS)
            )
            if rule := next((rule for rule in fitting if rule and rule.cost < math.inf), None):
                links.append(Link(read, written, rule.cost, _rule(rule)))
            else:
                links.append(Link(read, written, remark=LEARNED))
        return links

    def nearest(self, source: str, target: str, origins: Sequence[str]) -> list[Link]:
        """The alignment of two prepared words with the fewest faults, each of which `blocks`."""
        _, links = min((self._nearest(source, target, o) for o in origins), key=lambda x: x[0])
        merged = []
        for is_gap, group in groupby(links, lambda link: link.remark == NO_RULE):
            run = list(group)
            sides = "".join(link.source for link in run), "".join(link.target for link in run)
            merged += [Link(*sides, remark=NO_RULE, blocks=True)] if is_gap else run
        return merged

    def first_unread(self, source: str) -> int | None:
        """Where the graphones can go no further in a prepared word, if not at its end."""
        reached = {0}
        for start in range(len(source)):
            if start in reached:
                reached |= {start + len(s) for s in self._targets if source.startswith(s, start)}
        return None if len(source) in reached else max(reached)

    def _nearest(self, source: str, target: str, origin: str) -> tuple[float, list[Link]]:
        best: dict[tuple[int, int], tuple[float, list[Link]]] = {(0, 0): (0.0, [])}
        waiting = [(0.0, 0, 0)]
        while True:
            so_far, i, j = heapq.heappop(waiting)
            if (i, j) == (len(source), len(target)):
                return best[i, j]
            if so_far > best[i, j][0]:
                continue
            for cost, link in self._moves(source, target, i, j, origin):
                place = i + len(link.source), j + len(link.target)
                if place not in best or so_far + cost < best[place][0]:
                    best[place] = so_far + cost, [*best[i, j][1], link]
                    heapq.heappush(waiting, (so_far + cost, *place))

    def _moves(
        self, source: str, target: str, i: int, j: int, origin: str
    ) -> Iterator[tuple[float, Link]]:
        for read, written in ((source[i : i + 1], t) for t in (target[j : j + 1], "")):
            yield _GAP_COST, Link(read, written, remark=NO_RULE)
        yield _GAP_COST, Link("", target[j : j + 1], remark=NO_RULE)
        for end in range(i, len(source) + 1):
            for written in self._targets.get(source[i:end], ()):
                if target.startswith(written, j):
                    before = source[:i], target[:j]
                    after = source[end:], target[j + len(written) :]
                    yield self._move((source[i:end], written), before, after, origin)

    def _move(
        self, pair: tuple[str, str], before: tuple[str, str], after: tuple[str, str], origin: str
    ) -> tuple[float, Link]:
        rule = self._deciding(pair, before, after, origin)
        if rule and rule.cost < math.inf:
            return max(rule.cost, 0.0), Link(*pair, rule=_rule(rule))
        if pair in self._in_model and not (self._binding and pair in self._rules):
            return _LEARNED_COST, Link(*pair, remark=LEARNED)
        if rule:
            remark = "forbidden here"
        elif rule := self._deciding(pair, before, after, None):
            remark = f"only for {rule.origin} words"
        else:
            rule, remark = self._rules[pair][-1], "not in this context"
        return _MISFIT_COST, Link(*pair, rule=_rule(rule), remark=remark, blocks=True)

    def _deciding(
        self,
        pair: tuple[str, str],
        before: tuple[str, str],
        after: tuple[str, str],
        origin: str | None,
    ) -> Alternative | None:
        """The last alternative that fits, as in the compiled rules."""
        tapes = oriented(before, self._direction), oriented(after, self._direction)
        for rule in reversed(self._rules.get(pair, ())):
            serves = rule.serves(self._direction, origin if origin in ORIGINS else None)
            if serves and all(condition.holds(*tapes) for condition in rule.conditions):
                return rule
        return None


def _rule(alternative: Alternative) -> Rule:
    line = alternative.line
    # The reader drops the dotted circles on which lone marks are written.
    text = "".join(
        letter if before.isalpha() else shown(letter)
        for before, letter in pairwise(" " + " ".join(line.text.split()))
    )
    return Rule(line.path, line.number, text)
