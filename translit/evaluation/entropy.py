"""How ambiguous a data set's letter mappings are: the measures of Chinnakotla et al. (2010)."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping


def entropies(
    alignments: Iterable[Iterable[tuple[str, str]]], choices: Mapping[str, Collection[str]]
) -> dict[str, float]:
    """The entropy, in bits, of the targets that each source unit has in aligned pairs, and their
    cross-entropy against rules that make all of the unit's `choices` equally likely.

    The averages count each unit once, and the weighted ones as often as it occurs.
    """
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for alignment in alignments:
        for source, target in alignment:
            if source:
                counts[source][target] += 1
    if not counts:
        return {}
    uses = [targets.total() for targets in counts.values()]
    measures = {
        "entropy": [_entropy(targets) for targets in counts.values()],
        "cross_entropy": [math.log2(len(choices[source])) for source in counts],
    }
    return {
        **{f"average_{name}": sum(bits) / len(bits) for name, bits in measures.items()},
        **{
            f"weighted_{name}": sum(b * n for b, n in zip(bits, uses, strict=True)) / sum(uses)
            for name, bits in measures.items()
        },
    }


def _entropy(counts: Counter[str]) -> float:
    total = counts.total()
    return sum(count / total * math.log2(total / count) for count in counts.values())
