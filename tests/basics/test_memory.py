"""Too large for this machine is a message, given before the work."""

import resource
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest

import mncodes as mn
from mncodes.basics import memory
from mncodes.codes.drawing.construction import drawing_memory
from mncodes.saddle.monte_carlo import MonteCarloSolver


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize("code", ["-K 2 -C 100 -L 2 -N 4e6", "--matrix huge.qc"])
def test_under_ulimit_the_command_names_the_memory_needed(tmp_path, code):
    (tmp_path / "huge.qc").write_text("2 1 100000000\n3 5\n")
    done = subprocess.run(
        [sys.executable, "-m", "mncodes", "simulate", *code.split(), "--noise", "0.1"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9)),
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    [message] = done.stderr.splitlines()
    assert done.returncode == 2
    assert "GB of memory, but only" in message


def test_every_large_step_asks_first(tmp_path, monkeypatch):
    ensemble = mn.Ensemble.regular(2, 4, 2)
    code, fresh = (mn.draw_code(ensemble, 1000, seed=0) for _ in range(2))
    decoder = mn.Decoder(code.H)
    for name in ("h.alist", "h.mtx", "h.npz"):
        mn.write_matrix(tmp_path / name, code.H)
    monkeypatch.setattr(memory, "_TRIFLE", 0)
    monkeypatch.setattr(memory, "available_memory", lambda: 100_000)
    for step in (
        lambda: mn.draw_code(ensemble, 1000, seed=0),
        lambda: fresh.encode(np.zeros(999)),
        lambda: mn.Decoder(code.H),
        lambda: decoder.decode(np.ones((50, 3000))),
        lambda: mn.simulate(code, mn.Erasure(0.1)),
        lambda: mn.write_matrix(tmp_path / "other.alist", code.H),
        lambda: MonteCarloSolver(ensemble, 10_000, np.random.default_rng(0)),
        *(lambda path=path: mn.read_matrix(path) for path in tmp_path.iterdir()),
    ):
        with pytest.raises(mn.InputError, match=r"needs about .* of memory"):
            step()


@pytest.mark.parametrize(
    "ensemble",
    [mn.Ensemble.regular(2, 4, 2), mn.Ensemble.regular(20, 40, 2), mn.Ensemble.gallager(3, 6)],
)
def test_the_estimate_for_drawing_is_enough_and_not_lavish(ensemble):
    mn.draw_code(ensemble, 2000, seed=0)
    tracemalloc.start()
    mn.draw_code(ensemble, 5000, seed=0)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak <= drawing_memory(ensemble, 5000) <= 2 * peak


def test_a_containers_limit_counts(tmp_path, monkeypatch):
    job = tmp_path / "cluster" / "job"
    job.mkdir(parents=True)
    for folder, limit in ((job, "max"), (job.parent, "5000")):
        (folder / "memory.max").write_text(limit)
        (folder / "memory.stat").write_text("anon 1000\nfile 3000\n")
    (tmp_path / "own").write_text("0::/cluster/job\n")
    monkeypatch.setattr(memory, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    assert memory.available_memory() == 4000
