"""A progress bar over the named phases of a long job."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from tqdm import tqdm

Announce = Callable[[str], None]


@contextmanager
def phases(title: str, count: int, shown: bool) -> Iterator[Announce]:
    """Gives a function to call as each phase starts. Off a terminal, just the title is shown."""
    on_terminal = shown and sys.stderr.isatty()
    if shown and not on_terminal:
        print(f"translit: {title}", file=sys.stderr, flush=True)
    layout = "{desc} |{bar:20}| {elapsed}{postfix}"
    with tqdm(
        desc=title, total=count, disable=not on_terminal, bar_format=layout, leave=False
    ) as bar:

        def announce(phase: str) -> None:
            if on_terminal:
                bar.update(bool(bar.postfix))
                bar.set_postfix_str(phase)

        yield announce
