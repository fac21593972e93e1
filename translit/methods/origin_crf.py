"""A letter-by-letter CRF for each origin, after Khapra and Bhattacharyya (2009)."""

import math
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from fst.engine import log_sum
from fst.ngram import NgramModel, estimate
from translit.building.parts import Parts
from translit.grammar.model import ORIGINS
from translit.methods import crf
from translit.methods.lattice_decoder import LAST_NODE, Arc
from translit.methods.options import library, read_options
from translit.methods.pipeline import Learned, train_channel
from translit.methods.spellings import Choices, Spelling
from translit.methods.stored import stored
from translit.training.examples import Aligned
from translit.training.job import Job
from translit.words.origins import native_shares

TEMPLATES = [(-2,), (-1,), (0,), (1,), (2,), (-1, 0), (0, 1), (-2, -1, 0), (-1, 0, 1), (0, 1, 2)]

_SEED_SHARE = 0.1  # of the words, for each origin
_LEAST_SEED_ODDS = 1.0
_FEWEST_WORDS = 50
_DETECTOR_ORDER = 3
_DETECTOR_WEIGHT = 0.5  # a word's n-grams overlap, so the detector is too sure of itself
_LEAST_SHARE = 0.05  # a word less likely to be of an origin is not that origin's concern


def train(job: Job) -> Aligned:
    """Write an archive. With `detect_origin=off` one CRF learns from all the words."""
    options = read_options("origin-crf", job.options, detect_origin=["on", "off"])
    library("pycrfsuite")
    detect = options["detect_origin"] == "on" and job.parts.settings.origin_names == ORIGINS
    return train_channel(job, "origin-crf", options, partial(learn, job.parts if detect else None))


def learn(parts: Parts | None, spellings: list[Spelling], letters: Choices) -> Learned:
    """Split the words by origin, if `parts` can tell any apart, and fit a CRF to each share."""
    words = [spelling.word for spelling in spellings]
    native = _native_shares(parts, words, "".join(letters)) if parts else np.full(len(words), 0.5)
    shares = dict(zip(ORIGINS, (native, 1 - native), strict=True))
    if min((share > 0.5).sum() for share in shares.values()) < _FEWEST_WORDS:
        shares = {"": np.ones(len(words))}
    lessons = [
        crf.Lesson(s.tokens(s.word), crf.window_features(s.word, TEMPLATES), s.weight)
        for s in spellings
    ]
    crfs, detectors = {}, {}
    for origin, share in shares.items():
        crfs[origin] = crf.fit([lessons[i] for i in np.flatnonzero(share >= _LEAST_SHARE)], letters)
        detectors[origin] = estimate(words, share, order=_DETECTOR_ORDER, vocabulary=letters)
    parameters = {
        "crfs": crfs,
        "detectors": {origin: model.to_text() for origin, model in detectors.items()},
        "priors": {origin: -math.log(share.mean()) for origin, share in shares.items()},
    }
    return stored(parameters, letters, letters)


def _native_shares(parts: Parts, words: Sequence[str], letters: str) -> np.ndarray:
    """Bootstrap from seeds: the words whose origin the word lists leave least in doubt."""
    written = [parts.source.spell(word) or "" for word in words]
    native, foreign = (parts.word_models.origin_models[o].costs(written) for o in ORIGINS)
    odds = np.nan_to_num(foreign - native)
    low, high = np.quantile(odds, [_SEED_SHARE, 1 - _SEED_SHARE])
    votes = 1.0 * (odds > max(high, _LEAST_SEED_ODDS)) - (odds < min(low, -_LEAST_SEED_ODDS))
    return native_shares(list(words), votes, letters)


class Model:
    """The lattices of the origins that a word may have, side by side."""

    def __init__(self, parameters: Mapping[str, Any]) -> None:
        self._crfs = {origin: crf.Crf(each) for origin, each in parameters["crfs"].items()}
        self._priors = parameters["priors"]
        self._detectors = {
            origin: NgramModel.from_text(text) for origin, text in parameters["detectors"].items()
        }

    def origin_costs(self, word: str) -> dict[str, float]:
        """-ln P(origin | word)."""
        costs = {
            origin: self._priors[origin] + _DETECTOR_WEIGHT * float(model.costs([word])[0])
            for origin, model in self._detectors.items()
        }
        total = log_sum(costs.values())
        return {origin: cost - total if total < math.inf else 0.0 for origin, cost in costs.items()}

    def __call__(self, word: str, origin: str | None) -> Iterator[Arc]:
        features, node = crf.window_features(word, TEMPLATES), LAST_NODE + 1
        costs = {origin: 0.0} if origin in self._crfs else self.origin_costs(word)
        for name, cost in costs.items():
            if math.exp(-cost) >= _LEAST_SHARE:
                yield from self._crfs[name].arcs(word, features, cost, node)
                node += self._crfs[name].nodes(word)
