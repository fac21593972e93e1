"""The ways in which `decode` prints candidates. Each takes a whole batch, for speed."""

import json
import math
from collections.abc import Sequence

from translit.candidate import Candidate
from translit.limits import MAX_CANDIDATES

Results = Sequence[Sequence[Candidate]]

_RANKS = [f"\t{rank}\t" for rank in range(1, MAX_CANDIDATES + 1)]


def as_text(sources: Sequence[str], results: Results) -> str:
    """A line for each source, with its candidates and their probabilities."""
    return "".join(
        f"{source}\t" + "  ".join([f"{text} ({p:.1%})" for text, _, p in ranked]) + "\n"
        for source, ranked in zip(sources, results, strict=True)
    )


def as_tsv(sources: Sequence[str], results: Results) -> str:
    """A row for each candidate: source, rank, candidate, cost and probability."""
    return "".join(
        [
            f"{source}{rank}{text}\t{cost:.4f}\t{probability:.6g}\n"
            for source, ranked in zip(sources, results, strict=True)
            for (text, cost, probability), rank in zip(ranked, _RANKS, strict=False)
        ]
    )


def as_jsonl(sources: Sequence[str], results: Results) -> str:
    """An object for each source. JSON has no infinity, so the cost of no spelling is null."""
    return "".join(
        json_line({"source": source, "candidates": [_as_dict(*option) for option in ranked]})
        for source, ranked in zip(sources, results, strict=True)
    )


def json_line(record: dict[str, object]) -> str:
    """One line of JSON, even for readers that end lines wherever Unicode allows."""
    line = _encode(record)
    for separator in "\x85\u2028\u2029":
        line = line.replace(separator, f"\\u{ord(separator):04x}")
    return line + "\n"


def _as_dict(text: str, cost: float, probability: float) -> dict[str, object]:
    shown_cost = round(cost, 4) if cost < math.inf else None
    return {"text": text, "cost": shown_cost, "probability": float(f"{probability:.6g}")}


_encode = json.JSONEncoder(ensure_ascii=False).encode

FORMATS = {"text": as_text, "tsv": as_tsv, "jsonl": as_jsonl}
