"""The folder that keeps what is slow to make again. It is safe to delete."""

import functools
import os
import tempfile
from pathlib import Path


@functools.cache
def cache_folder() -> Path | None:
    """The first of the usual places that this user owns and can write to; None if there is none."""
    user_cache = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    folders = [Path(user_cache, "mncodes"), Path(tempfile.gettempdir(), f"mncodes-{os.getuid()}")]
    if os.environ.get("NUMBA_CACHE_DIR"):
        folders.insert(0, Path(os.environ["NUMBA_CACHE_DIR"], "mncodes"))
    for folder in folders:
        try:
            folder = folder.expanduser()
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so a folder of someone else's will not do.
            if folder.lstat().st_uid == os.getuid():
                tempfile.TemporaryFile(dir=folder).close()
                return folder
        except (OSError, RuntimeError):
            continue
    return None
