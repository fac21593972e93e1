"""Run a program as a user would, and measure it from outside."""

import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

TRANSLIT = shutil.which("translit", path=Path(sys.executable).parent) or "translit"

# A child's peak memory starts at its parent's, so a bare interpreter starts each program.
_LAUNCHER = """
import os, sys, time
quiet = [(os.POSIX_SPAWN_OPEN, 1, sys.argv[1], os.O_WRONLY | os.O_CREAT | os.O_TRUNC, 0o600)]
start = time.perf_counter()
child = os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ, file_actions=quiet)
_, status, used = os.wait4(child, 0)
print([used.ru_utime + used.ru_stime, time.perf_counter() - start, used.ru_maxrss * 1024 / 1e6])
sys.exit(bool(status))
"""

Command = Sequence[str | Path]


class Usage(NamedTuple):
    """Seconds, and the peak of resident memory."""

    cpu: float
    wall: float
    megabytes: float


def measure(
    command: Command,
    repeats: int = 1,
    output: str | Path = os.devnull,
    env: Mapping[str, str] | None = None,
) -> Usage:
    """The least of each measure over some runs, since other programs can only add to them."""
    usages = []
    for _ in range(repeats):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, output, *command]
        result = subprocess.run(launch, env=env, capture_output=True, text=True, check=False)
        if result.returncode:
            sys.exit(f"{' '.join(map(str, command))} failed:\n{result.stderr[-2000:]}")
        usages.append(json.loads(result.stdout))
    return Usage(*map(min, zip(*usages, strict=True)))


def write_lines(path: Path, lines: Iterable[str]) -> Path:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(f"{line}\n" for line in lines)
    return path


def print_table(headings: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print Markdown, each row as soon as it is measured."""
    print("|", " | ".join(headings), "|")
    print("|---" * len(headings) + "|")
    for row in rows:
        print("|", " | ".join(map(str, row)), "|", flush=True)
    print()
