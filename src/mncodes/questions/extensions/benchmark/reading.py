"""`read_matrix`, beside the library call that only parses the same file."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
import scipy.io

from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.formats.matrices.matrix_files import read_matrix, write_matrix
from mncodes.questions.extensions.benchmark.timing import Row, best_seconds, row

_DENSE_BITS = 2000


def matrix_files(bits: int, repeats: int, seed: int) -> Iterator[Row]:
    """Of (3,6) codes: a long one in the sparse formats, and a short one as dense text."""
    ensemble, rng = Ensemble.gallager({3: 1}, {6: 1}), stream(seed, "benchmark", "reading")
    long, short = (draw_code(ensemble, n // 2, rng).H for n in (bits, min(bits, _DENSE_BITS)))
    with tempfile.TemporaryDirectory() as folder:
        alist, market, pairs, floats, integers = (
            Path(folder, name) for name in ("h.alist", "h.mtx", "pairs", "floats", "integers")
        )
        write_matrix(alist, long)
        write_matrix(market, long)
        np.savetxt(pairs, np.transpose(long.nonzero()), "%d")
        np.savetxt(floats, short.toarray())
        np.savetxt(integers, short.toarray(), "%d")
        mmread = "scipy.io.mmread of the .mtx", partial(scipy.io.mmread, market)
        for case, H, path, (peer, parse) in (
            ("alist", long, alist, mmread),
            ("Matrix Market", long, market, mmread),
            ("index pairs", long, pairs, ("np.loadtxt", partial(np.loadtxt, pairs, int))),
            ("dense floats", short, floats, ("np.loadtxt", partial(np.loadtxt, floats))),
            ("dense integers", short, integers, ("np.loadtxt", partial(np.loadtxt, integers, int))),
        ):
            ours, theirs = (best_seconds(f, repeats) for f in (partial(read_matrix, path), parse))
            yield row("read_matrix", f"{case}, {H.shape[1]} bits", ours, "s", peer, theirs)
