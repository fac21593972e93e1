"""Aligned graphones written out as rules."""

import math
import unicodedata
from collections import Counter
from collections.abc import Iterator

from translit.grammar.model import OWN, PARTNER
from translit.training.examples import Aligned


def proposed_rules(aligned: Aligned) -> list[str]:
    """A line for each graphone that the pairs need and no rule gives, the most used first."""
    uses, costs = _uses_and_costs(aligned)
    examples = {i: e for e, path in zip(aligned.examples, aligned.paths, strict=True) for i in path}
    return [
        f"{written(own)} -> {written(partner)} <{costs[index]:g}>"
        f"  # {count} uses, as in {examples[index].source} {examples[index].target}"
        for index, count in uses.most_common()
        if index >= len(aligned.rule_costs)
        for own, partner in [aligned.graphones[index]]
    ]


def induced_rules(aligned: Aligned) -> Iterator[str]:
    """A line for each source, with its spellings from the usual one down."""
    uses, costs = _uses_and_costs(aligned)
    spellings: dict[str, list[str]] = {}
    for index, _ in uses.most_common():
        graphone = aligned.graphones[index]
        cost = f" <{costs[index]:g}>" if costs[index] or graphone[OWN] in spellings else ""
        spellings.setdefault(graphone[OWN], []).append(written(graphone[PARTNER]) + cost)
    for source in sorted(spellings, key=lambda source: (len(source) != 1, source)):
        yield f"{written(source)} -> {', '.join(spellings[source])}"


def written(letters: str) -> str:
    """Letters as a grammar must have them to be read back unchanged."""
    plain = "".join(
        c if unicodedata.category(c)[0] in "LM" and not c.isupper() else f"\\U{ord(c):08x}"
        for c in letters
    )
    return (
        "◌" * (unicodedata.category((plain or " ")[0])[0] == "M") + plain.replace("\\U0000", "\\u")
        or "∅"
    )


def _uses_and_costs(aligned: Aligned) -> tuple[Counter[int], dict[int, float]]:
    """A cost compares a graphone with all others that start with the same letter."""
    uses = Counter(index for path in aligned.paths for index in path)
    most = Counter({"": uses.total()})
    for index, count in uses.items():
        initial = aligned.graphones[index][OWN][:1]
        most[initial] = max(most[initial], count)
    costs = {
        i: round(math.log(most[aligned.graphones[i][OWN][:1]] / n), 1) for i, n in uses.items()
    }
    return uses, costs
