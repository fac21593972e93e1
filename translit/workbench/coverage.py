"""Letters that a grammar declares and cannot deal with."""

import math
from collections.abc import Iterator, Sequence
from itertools import islice

from fst.patterns import DEAD, Dfa
from translit.building.script import Script
from translit.grammar.model import FORWARD, Alternative, Grammar, oriented

# A letter that is read only in some contexts is tried in this many of the shortest words.
_WORDS_TRIED = 600
_LONGEST_TRIED = 8


def unread_letters(grammar: Grammar, direction: str, source: Script) -> dict[str, str]:
    """Each prepared source letter at which the rules can get stuck, with a word that shows it."""
    rules: dict[str, list[Alternative]] = {}
    for alternative in grammar.alternatives:
        if alternative.serves(direction) and alternative.cost < math.inf:
            rules.setdefault(oriented(alternative.graphone, direction)[0], []).append(alternative)
    language = source.language
    alphabet = sorted(language.letters | language.hidden)
    tape = 0 if direction == FORWARD else 1
    unread = {}
    for letter in alphabet:
        if all(rule.conditions for rule in rules.get(letter, ())):
            words = islice(_words_with(letter, source.prepared_words, alphabet), _WORDS_TRIED)
            if word := next((w for w in words if _stuck_at(w, rules, tape) == letter), None):
                unread[letter] = source.spell(word) or word
    named = set("".join(rules))
    for typed in sorted(language.readable):
        for letter in set(source.prepare(typed) or "") - named:
            unread.setdefault(letter, typed)
    return dict(sorted(unread.items()))


def unwritable_letters(script: Script) -> list[str]:
    """Those of `letters` that the `syllable` and `forbid` lines keep out of every word."""
    words = script.prepared_words
    return [
        letter
        for letter in sorted(script.language.letters)
        # One that `prepare` rewrites, such as a virama, leaves no trace to look for.
        if letter in (script.prepare(letter) or "")
        and all(words.read(state, letter) == DEAD for state in words.states)
    ]


def _stuck_at(word: str, rules: dict[str, list[Alternative]], tape: int) -> str:
    """The letter past which no sequence of rules gets, or "". Target contexts count as met."""
    reached = {0}
    for start in range(len(word)):
        for end in range(start + 1, len(word) + 1) if start in reached else ():
            before, after = [word[:start]] * 2, [word[end:]] * 2
            if any(
                all(c.tape != tape or c.holds(before, after) for c in rule.conditions)
                for rule in rules.get(word[start:end], ())
            ):
                reached.add(end)
    return word[max(reached) :][:1]


def _words_with(letter: str, words: Dfa, alphabet: Sequence[str]) -> Iterator[str]:
    """Words that hold `letter`, the shortest first."""
    moves = {
        state: [(c, to) for c in alphabet if (to := words.read(state, c)) != DEAD]
        for state in words.states
    }
    # ends[n] has each (state, whether the letter was seen) that n more letters can bring to an end.
    ends = [{(state, True) for state in words.finals}]

    def completions(state: int, seen: bool, length: int) -> Iterator[str]:
        if not length:
            yield ""
            return
        for c, to in moves[state]:
            if (to, seen or c == letter) in ends[length - 1]:
                yield from (c + rest for rest in completions(to, seen or c == letter, length - 1))

    for length in range(1, _LONGEST_TRIED + 1):
        yield from completions(words.start, False, length)
        ends.append(
            {
                (state, seen)
                for state in words.states
                for seen in (False, True)
                if any((to, seen or c == letter) in ends[-1] for c, to in moves[state])
            }
        )
