"""numba compilation with a disk cache that is safe to share.

numba's own cache misses edits to a callee or a constant in another file, trusts damaged entries,
and fails where no folder is writable. Ours has a folder for each kernel, named after everything
that the kernel's module does and imports, the compiler and the processor. Processes that compile at
once can mix up the entries of one function, so each kernel is only ever called with one set of
argument types.
"""

import functools
import hashlib
import logging
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import llvmlite.binding
import numba
import numpy as np
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from mncodes.basics.cache import cache_folder
from mncodes.basics.errors import InputError
from mncodes.basics.fingerprint import fingerprint

if numba.config.DISABLE_JIT:
    raise InputError("NUMBA_DISABLE_JIT is set, but mncodes runs only as compiled code; unset it")

# Compiled code makes no arrays (`_nrt`); its caller does. It then compiles far sooner.
_OPTIONS = {"nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}
_COMPILER_SETTINGS = (
    *("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX", "OPT", "BOUNDSCHECK"),
    *("LOOP_VECTORIZE", "SLP_VECTORIZE", "DISABLE_INTEL_SVML"),
)


def kernel(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that Python calls. It releases the interpreter lock."""
    compiled, root = numba.njit(**_OPTIONS)(function), cache_folder()
    if root is not None:
        sources = fingerprint(Path(function.__code__.co_filename))
        folder = root / _build_name() / f"{function.__name__}-{sources}"
        compiled._cache = _CheckedCache(function, folder)
    return compiled


def subroutine(function: Callable[..., Any]) -> Callable[..., Any]:
    """Compile a function that only kernels call."""
    return numba.njit(no_cpython_wrapper=True, forceinline=True, **_OPTIONS)(function)


def load_compiler() -> None:
    """Do now what a process's first kernel would have to wait for."""
    cpu_target.target_context.refresh()


def is_ready(compiled: Any) -> bool:
    """Whether a kernel can be called without waiting for the compiler."""
    cache = compiled._cache
    return bool(compiled.signatures) or (isinstance(cache, _CheckedCache) and cache.is_intact())


class _CheckedCache(FunctionCache):
    """Loads machine code only if its files are still what was saved."""

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        # numba reads the setting as it makes a cache; the user's own functions keep theirs.
        theirs, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
        try:
            super().__init__(function)
        finally:
            numba.config.CACHE_DIR = theirs
        # The folder's name says all. numba would also go by the source's place, time and lines.
        self._cache_path = str(folder)
        self._cache_file = IndexDataCacheFile(self._cache_path, "kernel", source_stamp=None)

    def _index_key(self, signature: Any, generator: Any) -> tuple:
        return signature, generator.magic_tuple()

    def is_intact(self) -> bool:
        with suppress(OSError):
            return Path(self.cache_path, "checksum").read_bytes() == self._checksum()
        return False

    def load_overload(self, signature: Any, context: Any) -> Any:
        if not self.is_intact():
            _announce()
            return None
        # numba would first import its whole compiler, which takes longer than most jobs' work.
        rtsys.initialize(context)
        return self._load_overload(signature, context)

    def save_overload(self, signature: Any, compiled: Any) -> None:
        # A full disk costs only the next compilation.
        with suppress(OSError):
            self.flush()
            super().save_overload(signature, compiled)
            Path(self.cache_path, "checksum").write_bytes(self._checksum())

    def _checksum(self) -> bytes:
        entries = sorted(Path(self.cache_path).glob("*.nb[ic]"))
        return hashlib.sha256(b"".join(path.read_bytes() for path in entries)).digest()


@functools.cache
def _announce() -> None:
    logging.getLogger("mncodes").info("compiling for this processor; later runs start at once")


@functools.cache
def _build_name() -> str:
    target = (
        sys.implementation.cache_tag,
        *(package.__version__ for package in (numba, llvmlite, np)),
        *(str(getattr(numba.config, name, None)) for name in _COMPILER_SETTINGS),
        llvmlite.binding.get_host_cpu_name(),
        llvmlite.binding.get_host_cpu_features().flatten(),
    )
    return hashlib.sha256(repr(target).encode()).hexdigest()[:16]
