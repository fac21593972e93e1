"""What every training method is given."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from translit.building.parts import File, Parts
from translit.building.progress import Announce
from translit.training.examples import Aligned, Example, SetAside, align_examples, held_back
from translit.training.tuning import MOST_WORDS

_MOST_HELD_BACK = 0.2
_TARGET_ZIPF = 2.0


@dataclass
class Job:
    """One run of training. `dev` has the examples of each file that tunes weights, if any."""

    parts: Parts
    examples: list[Example]
    dev: dict[str, list[Example]]
    output: File
    credits: list[str]
    set_aside: SetAside
    announce: Announce
    induced: bool = False  # whether the grammar's rules came from these same examples
    options: Mapping[str, str] = field(default_factory=dict)  # the method's own

    def align(self) -> Aligned:
        """The examples, aligned under the grammar's guidance."""
        return align_examples(self.parts, self.examples, self.set_aside)

    def split(self, aligned: Aligned) -> tuple[Aligned, dict[str, list[Example]]]:
        """What to learn from while tuning, and what to tune on: `dev`, or a held-back slice."""
        if self.dev:
            return aligned, self.dev
        held = held_back(aligned.examples, min(_MOST_HELD_BACK, MOST_WORDS / len(aligned.paths)))
        if held.all() or not held.any():
            return aligned, {}
        return aligned.select(~held), {"held back": aligned.select(held).examples}

    def parts_knowing(self, aligned: Aligned) -> Parts:
        """The parts, with these examples' targets among the target language's words."""
        words = self.parts.word_models.target_words
        new = sorted({example.target for example in aligned.examples} - words.frequencies.keys())
        undecided = np.full((len(new), len(words.origins)), 1 / len(words.origins))
        return self.parts.with_target_words(
            replace(
                words,
                frequencies=words.frequencies | dict.fromkeys(new, _TARGET_ZIPF),
                origin_shares=np.concatenate([words.origin_shares, undecided]),
            )
        )


# A method writes `job.output`, and returns the alignment that it learned from.
Method = Callable[[Job], Aligned]
