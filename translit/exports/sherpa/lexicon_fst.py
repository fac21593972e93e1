"""The target words that a model knows, each read in any of its likely source spellings.

A joint n-gram model would have to learn each spelling of a word apart. Here the words are one
minimal acceptor, and the alternatives are in an *entrance* that all arcs into a state share.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

import numpy as np
import pynini
import regex

from fst.corpus import Corpus, find, rank
from fst.lexicon import lexicon_table
from fst.table import EPSILON, Arc, Table
from translit.exports.sherpa.alignment import align
from translit.exports.sherpa.word_fst import LEXICON_COST

# Scripts with no capitals leave vowels unwritten. A gap stands wherever one may be spoken.
_GAP = "\x01"
_BEFORE_GAP = regex.compile(
    r"(?!\p{InSC=Vowel_Independent})\p{Lo}\p{InSC=Nukta}?+"
    r"(?![\p{InSC=Vowel_Dependent}\p{InSC=Virama}])"
)
# A letter's label says if it is first, last or doubled, for then it is spelled differently.
_FIRST, _LAST, _DOUBLED = 1 << 21, 1 << 22, 1 << 23
_DOUBLE = regex.compile(r"(?=(.)\p{ccc=Virama}\1)")

# An entrance reads a piece if its chance, times the traffic there, is at least this.
_LEAST_WORTH = 0.02
_LEAST_SILENCE = 0.05  # a letter that can be skipped multiplies the paths of every search
_COMMON_RANK = 50_000  # a word up to about this rank counts in full as traffic
_COST_STEP = 1.0
# These put a word's cost on the student's scale, and were tuned on the dev sets. Without a cost
# for each source letter, the student would lose every long word to some loose match here.
_WORD_COST, _GAIN_WEIGHT = 17.5, 1.6
_LETTER_COST = 0.5
_ENTRY, _EXIT = 0, -1

Pieces = dict[int, dict[str, float]]


def learn_pieces(pairs: Sequence[tuple[str, str]]) -> Pieces:
    """For each target letter's label, the chance of each run of source letters that spells it."""
    spellings = _with_gaps([spelling for _, spelling in pairs])
    tokens, corpus = align([(s, word) for s, (word, _) in zip(spellings, pairs, strict=True)])
    seen = Counter(zip(_labelled(spellings).labels.tolist(), corpus.labels.tolist(), strict=True))
    uses: defaultdict[int, dict[str, int]] = defaultdict(dict)
    for (label, token), count in seen.most_common():
        if count > 1 or label not in uses:
            uses[label][tokens[token - 1][1]] = count
    return {
        label: {
            piece: chance
            for piece, count in own.items()
            if (chance := count / sum(own.values())) >= _LEAST_SILENCE or piece or label & _DOUBLED
        }
        for label, own in uses.items()
    }


def lexicon_fst(gains: Mapping[str, float], pieces: Pieces, forms: Mapping[str, str]) -> pynini.Fst:
    """From bytes to bytes. `gains` has the best words first; `forms` are one-byte letters."""
    corpus = _labelled(_with_gaps(list(gains)))
    is_known = np.logical_and.reduceat(np.isin(corpus.labels, list(pieces)), corpus.starts)
    corpus, ranks = corpus.select(is_known), 1 + np.flatnonzero(is_known)
    costs = np.maximum(_WORD_COST - _GAIN_WEIGHT * np.fromiter(gains.values(), float), 0)
    acceptor = lexicon_table(corpus, costs[is_known] + LEXICON_COST, 1e3, (), _COST_STEP)
    is_letter = acceptor.arcs["input"] != EPSILON
    sources, arcs = acceptor.sources[is_letter], acceptor.arcs[is_letter]
    labels, letter_of = rank(arcs["input"].astype(np.int64))
    entrances, entrance_of = rank(letter_of << 32 | arcs["target"])
    flow = _traffic(sources, arcs, corpus, _COMMON_RANK / (_COMMON_RANK + ranks))
    tiers = np.rint(np.log2(np.bincount(entrance_of, flow))).astype(np.int64)

    written = [chr(label % _FIRST).replace(_GAP, "").encode() for label in labels.tolist()]
    entries, count, parts = np.zeros(len(entrances), np.int64), len(acceptor.finals), []
    kinds = defaultdict(list)
    for entrance, kind in enumerate(zip((entrances >> 32).tolist(), tiers.tolist(), strict=True)):
        kinds[kind].append(entrance)
    for (letter, tier), own in kinds.items():
        chances = pieces[labels[letter]]
        least = min(_LEAST_WORTH / 2.0**tier, max(chances.values()))
        likely = {piece: chance for piece, chance in chances.items() if chance >= least}
        template = np.array(_entrance(likely, written[letter][1:], forms))
        size = int(template[:, 0].max()) + 1
        entries[own] = count + size * np.arange(len(own))
        count += size * len(own)
        parts.append(_copies(template, entries[own], entrances[own] & 0xFFFFFFFF))
    first_bytes = np.array([data[0] if data else EPSILON for data in written])[letter_of]
    ways_in = sources, np.zeros(len(arcs)), first_bytes, arcs["weight"], entries[entrance_of]
    finals = np.append(acceptor.finals, np.full(count - len(acceptor.finals), np.inf))
    columns = np.concatenate([np.column_stack(ways_in), *parts]).T
    return Table.from_columns(acceptor.start, finals, *columns).to_pynini()


def _with_gaps(words: Sequence[str]) -> list[str]:
    return _BEFORE_GAP.sub(rf"\g<0>{_GAP}", "\n".join(words)).split("\n")


def _labelled(words: Sequence[str]) -> Corpus:
    corpus = Corpus.of(words)
    labels = corpus.labels.copy()
    labels[corpus.starts] |= _FIRST
    labels[np.cumsum(corpus.lengths) - 1] |= _LAST
    doubles = np.array([match.start() for match in _DOUBLE.finditer("".join(words))], np.int64)
    labels[np.append(doubles, doubles + 2)] |= _DOUBLED
    return Corpus(labels, corpus.lengths)


def _traffic(
    sources: np.ndarray, arcs: np.ndarray, words: Corpus, weights: np.ndarray
) -> np.ndarray:
    """The summed weights of the words that take each arc."""
    keys, flow = sources << 32 | arcs["input"], np.zeros(len(arcs))
    at, left, states = words.starts, words.lengths, np.zeros(len(weights), np.int64)
    while len(at):
        taken = find(keys, states << 32 | words.labels[at])
        flow += np.bincount(taken, weights, len(arcs))
        more = left > 1
        at, left, weights = at[more] + 1, left[more] - 1, weights[more]
        states = arcs["target"][taken[more]].astype(np.int64)
    return flow


def _entrance(pieces: Mapping[str, float], written: bytes, forms: Mapping[str, str]) -> list[Arc]:
    """Arcs that read any piece and write these bytes. Pieces share the states of their ends."""
    states: dict[tuple[str, bytes], int] = {("", b""): _EXIT}
    arcs: list[Arc] = []

    def add(source: int, piece: str, owed: bytes, cost: float) -> None:
        rest = piece[1:], owed[1:]
        if rest not in states:
            states[rest] = len(states)
            add(states[rest], *rest, 0.0)
        typed = [ord(form) for form, letter in forms.items() if letter == piece[:1]]
        for byte in typed if piece else [EPSILON]:
            arcs.append((source, byte, owed[0] if owed else EPSILON, cost, states[rest]))

    for piece, chance in pieces.items():
        add(_ENTRY, piece, written, _LETTER_COST * len(piece) - math.log(chance))
    return arcs


def _copies(template: np.ndarray, entries: np.ndarray, exits: np.ndarray) -> np.ndarray:
    """The template's arcs once for each entry, with its states numbered from there."""
    arcs = np.tile(template, (len(entries), 1))
    entries, exits = np.repeat(entries, len(template)), np.repeat(exits, len(template))
    arcs[:, 0] += entries
    arcs[:, 4] = np.where(arcs[:, 4] == _EXIT, exits, arcs[:, 4] + entries)
    return arcs
