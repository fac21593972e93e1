"""The default method: count a joint n-gram and a window model, then fit the mixing weights."""

import math
import os
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from fst.lexicon import lexicon_table
from fst.ngram import estimate
from fst.patterns import END, START
from fst.table import Table
from translit.archive import Archive
from translit.building.channel import by_graphone
from translit.building.parts import Parts
from translit.building.settings import Weights
from translit.building.steps import possible_steps
from translit.decoder import WordDecoder
from translit.grammar.model import oriented
from translit.learned.channel import inverse_costs, mixed, write_learned
from translit.learned.statistics import ChannelWeights, Mixture, OneWay, Statistics
from translit.pairs import Pair
from translit.training.examples import Aligned, Example, SetAside, word_examples
from translit.training.job import Job
from translit.training.tuning import Lists, as_vector, fit_weights, n_best, word_features
from translit.training.window import estimate_window

ORDER = 6
MOST_NGRAMS = 400_000
_STRENGTH = 3.0
_MEMORY_BONUS = 3.0
# With more pairs than this the rules' costs add nothing, so their slower stages are left out.
RULES_MATTER_UP_TO = 10_000
_PLENTY = Mixture(ChannelWeights(0.5, 0.15, 0.1, 0.0), 0.2, {"": Weights(0.3, 0.3, 0.7, 0.2, 0.0)})


def train(job: Job) -> Aligned:
    """Write an archive."""
    aligned, statistics = _learn(job, [job.parts], for_archive=True)
    write_learned(job.output, job.parts_knowing(aligned), statistics, _memory(aligned))
    return aligned


def train_statistics(job: Job, ways: Sequence[Parts]) -> Aligned:
    """Write the statistics of both directions, which hold no list of the pairs or their words."""
    aligned, statistics = _learn(job, ways, for_archive=False)
    statistics.save(job.output)
    return aligned


def count_statistics(
    ways: Sequence[Parts], aligned: Aligned, credits: Sequence[str] = (), induced: bool = False
) -> Statistics:
    """Statistics for these directions of a grammar, with a first guess at the weights."""
    graphones, rule_costs, _, paths, weights = aligned
    labels = [[index + 1 for index in path] for path in paths]
    every = range(1, len(graphones) + 1)
    joint = estimate(labels, weights, order=ORDER, vocabulary=every, strength=_STRENGTH)
    flat = np.fromiter(chain.from_iterable(paths), int)
    uses = np.bincount(flat, np.repeat(weights, list(map(len, paths))), len(graphones))
    directions = {}
    for parts in ways:
        turned = [oriented(graphone, parts.direction) for graphone in graphones]
        rule_steps = _rule_steps(parts, aligned)
        found = estimate_window(turned, paths, weights, rule_steps, parts.target.prepared_words)
        directions[parts.direction] = OneWay(
            *found, _first_guess(parts, math.inf if induced else len(paths))
        )
    signatures = {a.signature for a in ways[0].grammar.alternatives if not a.is_veto}
    return Statistics(
        graphones,
        len(rule_costs),
        signatures,
        uses.round(1).tolist(),
        joint.pruned(MOST_NGRAMS),
        directions,
        list(credits),
    )


def tuned(parts: Parts, statistics: Statistics, sets: Mapping[str, Sequence[Example]]) -> Mixture:
    """The weights that rank these examples best. A small set is not drowned by a large one."""
    steps, window, mixture = statistics.directions[parts.direction]
    with tempfile.TemporaryDirectory() as folder:
        write_learned(archive := os.path.join(folder, "untuned.far"), parts, statistics)
        lists, paths = n_best(WordDecoder(Archive(archive)), sets)
    # Rules newer than the statistics can give steps that the learned models cannot cost.
    if not np.any(lists.right) or max(max(path.steps) for path in paths) > len(steps):
        return mixture
    settings = parts.overridden(mixed(parts.settings, mixture))
    columns = _channel_features(parts, statistics, lists, [path.steps for path in paths])
    weights = list(mixture.channel[: columns.shape[2]])
    if mixture.channel.rule_weight:
        known = columns @ weights + word_features(lists, parts.word_models, settings) @ as_vector(
            settings
        )
        rules = lists.relative(np.array([path.origin_costs for path in paths]) - known)
        rules = rules[:, :, None] / mixture.channel.rule_weight
        columns = np.concatenate(
            [np.broadcast_to(columns, (*known.shape, len(weights))), rules], axis=2
        )
        weights.append(mixture.channel.rule_weight)
    settings, weights = fit_weights(
        lists._replace(channel=columns), parts.word_models, settings, weights
    )
    return Mixture(
        ChannelWeights(*[*weights, 0.0][:4]), settings.origin_weight, dict(settings.weights)
    )


def _learn(job: Job, ways: Sequence[Parts], for_archive: bool) -> tuple[Aligned, Statistics]:
    job.announce("aligning")
    aligned = job.align()
    job.announce("counting")
    rest, sets = job.split(aligned)
    statistics = count_statistics(ways, rest, job.credits, job.induced)
    mixtures = {}
    for parts in ways:
        job.announce("fitting weights")
        turned = (
            sets
            if parts is job.parts
            else {name: _turned(parts, each) for name, each in sets.items()}
        )
        mixtures[parts.direction] = tuned(
            job.parts_knowing(rest) if for_archive else parts, statistics, turned
        )
    job.announce("counting again")
    if rest is not aligned:
        statistics = count_statistics(ways, aligned, job.credits, job.induced)
    directions = {
        name: way._replace(mixture=mixtures[name]) for name, way in statistics.directions.items()
    }
    job.announce("writing")
    return aligned, replace(statistics, directions=directions)


def _turned(parts: Parts, examples: Sequence[Example]) -> list[Example]:
    """The examples for the other direction."""
    pairs = (Pair(example.target, example.source) for example in examples)
    return word_examples(parts, {"": pairs}, SetAside())


def _memory(aligned: Aligned) -> Table:
    """A bonus for the very pairs that were given, which smoothing and pruning partly forget."""
    most: dict[str, float] = {}
    for example, weight in zip(aligned.examples, aligned.weights.tolist(), strict=True):
        most[example.source] = max(most.get(example.source, 0), weight)
    shares = aligned.weights / [most[example.source] for example in aligned.examples]
    costs = np.minimum(-np.log(np.maximum(shares, 1e-9)), _MEMORY_BONUS)
    paths = [[index + 1 for index in path] for path in aligned.paths]
    return lexicon_table(paths, costs, _MEMORY_BONUS, range(1, len(aligned.graphones) + 1))


def _rule_steps(parts: Parts, aligned: Aligned) -> dict[tuple[int, ...], float]:
    grouped = by_graphone(parts.grammar.alternatives, parts.direction)
    least = {graphone: min(a.cost for a in own) for graphone, own in grouped.items()}
    indices = [i for i, g in enumerate(aligned.graphones) if least.get(g, math.inf) < math.inf]
    turned = [oriented(aligned.graphones[index], parts.direction) for index in indices]
    costs = [least[aligned.graphones[index]] for index in indices]
    return {
        tuple(indices[i] for i in step.graphones): sum(costs[i] for i in step.graphones)
        for step in possible_steps(turned, costs, parts.target.prepared_words)
    }


def _first_guess(parts: Parts, pair_count: float) -> Mixture:
    """Between the grammar's own weights and those that suit plenty of pairs."""
    learned = min(math.log(pair_count) / math.log(RULES_MATTER_UP_TO), 1) ** 2
    settings = parts.settings

    def between(plenty: Sequence[float], none: Sequence[float]) -> list[float]:
        return [
            round(learned * a + (1 - learned) * b, 3) for a, b in zip(plenty, none, strict=True)
        ]

    channel = ChannelWeights(*between(_PLENTY.channel, (0, 0, 0, settings.rule_weight)))
    origins = {
        origin: Weights(*between(_PLENTY.origins[""], settings.weights_for(origin)))
        for origin in settings.origin_names
    }
    return Mixture(channel, *between([_PLENTY.origin_weight], [settings.origin_weight]), origins)  # type: ignore[call-arg, arg-type]


def _channel_features(
    parts: Parts, statistics: Statistics, lists: Lists, paths: Sequence[Sequence[int]]
) -> np.ndarray:
    """The joint, window and inverse costs of each path of step labels."""
    steps, window, _ = statistics.directions[parts.direction]
    turned = [oriented(graphone, parts.direction) for graphone in statistics.graphones]
    lengths = [sum(len(turned[index][0]) for index in step) for step in steps]
    rows = {text: row for row, text in enumerate(window.contexts)}
    deepest = len(window.contexts[-1])
    contexts, remaining = [], iter(paths)
    for word, count in zip(lists.words, lists.lengths.tolist(), strict=True):
        text = f"{START}{parts.source.prepare(word)}{END}"
        longest = [
            next((rows[t] for n in range(deepest, 0, -1) if (t := text[at : at + n]) in rows), 0)
            for at in range(len(text))
        ]
        for _ in range(count):
            at = 0
            for label in next(remaining):
                contexts.append(longest[at])
                at += lengths[label - 1] + (at == 0)
    taken = np.fromiter(chain.from_iterable(paths), int) - 1
    owners = np.repeat(np.arange(len(paths)), list(map(len, paths)))
    inverse = inverse_costs(turned, statistics.uses)
    columns = (
        statistics.joint.costs(
            [i + 1 for label in path for i in steps[label - 1]] for path in paths
        ),
        np.bincount(owners, window.costs()[contexts, taken]),
        np.bincount(owners, np.array([inverse[list(step)].sum() for step in steps])[taken]),
    )
    return np.column_stack(columns)[:, None, :]
