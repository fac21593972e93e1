"""Build a shipped pair into the cache, safely beside other processes."""

import time
from contextlib import suppress
from pathlib import Path

from filelock import FileLock

from translit.building.build import build
from translit.errors import ModelError

# Another installed version may share the cache, so its archives are left alone for a while.
_KEPT_SECONDS = 7 * 24 * 3600


def build_into_cache(pair: str, path: Path, *, rules_only: bool) -> None:
    """A second process waits for the first. The system frees the lock of one that is killed."""
    kind = path.name.rsplit(".", 2)[0]
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        lock = FileLock(path.parent / f"{kind}.lock").acquire()
    except OSError as error:
        cause = f"cannot write to the cache {path.parent}: {(error.strerror or str(error)).lower()}"
        raise ModelError(f"{cause}; set TRANSLIT_CACHE to another folder") from None
    with lock:
        if not path.exists():
            _tidy(path.parent, kind)
            build(pair, path, rules_only=rules_only, progress=True)


def _tidy(folder: Path, kind: str) -> None:
    with suppress(OSError):
        for unfinished in folder.glob(f".{kind}.*.tmp"):
            unfinished.unlink()
        for outdated in folder.glob(f"{kind}.*.far"):
            if time.time() - outdated.stat().st_mtime > _KEPT_SECONDS:
                outdated.unlink()
