"""numba compilation with a disk cache that is safe to share.

numba's own cache misses edits to a callee in another file, and fails where no folder is
writable. Ours lives in a folder named after the compiled sources and the processor. Processes
that compile at once can mix up the entries of one function, so each kernel is only ever called
with one set of argument types.
"""

import functools
import hashlib
import os
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba

_OPTIONS = {"nogil": True, "error_model": "numpy"}


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. It releases the interpreter lock."""
    folder = _cache_folder()
    if folder is None:
        return numba.njit(**_OPTIONS)(function)
    # numba reads the setting while it decorates; the user's own functions keep theirs.
    theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        return numba.njit(cache=True, **_OPTIONS)(function)
    finally:
        numba.config.CACHE_DIR = theirs


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only kernels call."""
    return numba.njit(
        no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, forceinline=True, **_OPTIONS
    )(function)


@functools.cache
def _cache_folder() -> Path | None:
    user_cache = os.environ.get("XDG_CACHE_HOME") or "~/.cache"
    roots = [Path(user_cache, "mncodes"), Path(tempfile.gettempdir(), f"mncodes-{os.getuid()}")]
    if numba.config.CACHE_DIR:
        roots.insert(0, Path(numba.config.CACHE_DIR, "mncodes"))
    for root in roots:
        try:
            root = root.expanduser()
            root.mkdir(mode=0o700, parents=True, exist_ok=True)
            # The cache holds code, so a folder of someone else's will not do.
            if root.lstat().st_uid == os.getuid():
                tempfile.TemporaryFile(dir=root).close()
                return root / _build_name()
        except (OSError, RuntimeError):
            continue
    return None


def _build_name() -> str:
    target = (
        numba.__version__,
        numba.config.CPU_NAME or llvmlite.binding.get_host_cpu_name(),
        numba.config.CPU_FEATURES,
        llvmlite.binding.get_host_cpu_features().flatten(),
    )
    digest = hashlib.sha256(repr(target).encode())
    for path in sorted(Path(__file__).parent.rglob("*.py")):
        source = path.read_bytes()
        if re.search(rb"@(kernel|subroutine|intrinsic|lanewise)", source):
            digest.update(source)
    return digest.hexdigest()[:16]
