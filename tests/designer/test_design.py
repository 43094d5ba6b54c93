import json
from dataclasses import replace

import numpy as np
import pytest

import mncodes as mn
from mncodes.cli import main

RATE, HEAVIEST = 0.42, 24


@pytest.fixture(scope="module")
def found():
    return mn.design(RATE, "bec", HEAVIEST, steps=10)


def test_a_design_keeps_to_its_rate_and_weights_and_beats_the_regular_code(found):
    code = mn.draw_code(found.ensemble, 5000, seed=0)
    assert code.rate == pytest.approx(RATE, abs=1e-3)
    assert max(code.A.sum(axis=1)) <= HEAVIEST == max(HEAVIEST, found.ensemble.heaviest("message"))
    assert code.B.sum(axis=0).max() == 2
    assert found.stability is None
    assert 0.95 < found.efficiency < 1


def test_its_spinodal_and_iterations_follow_from_the_plain_erasure_recursion(found):
    rows, columns = (found.entry["irregular"][part] for part in ("rows", "columns"))
    K, L, row_share = np.array([list(row.values()) for row in rows]).T
    weight, unsure, share = np.array([list(column.values()) for column in columns]).T
    sure, chained = weight - unsure, L == 2

    def iterations(rate):
        """x and u go to sure and unsure rows, and y along the accumulator."""
        x, u, y = 1, 1, rate
        for step in range(3000):
            heard = 1 - np.average(
                (1 - x) ** (K - 1) * (1 - y) ** 2, weights=row_share * K * chained
            )
            weak = 1 - np.average((1 - u) ** (K - 1) * (1 - rate), weights=row_share * K * ~chained)
            y = rate * (1 - np.average((1 - x) ** K * (1 - y), weights=row_share * chained))
            x = np.average(heard ** (sure - 1) * weak**unsure, weights=share * sure)
            u = np.average(heard**sure * weak ** np.maximum(unsure - 1, 0), weights=share * unsure)
            if x < 1e-3:
                return step

    assert iterations(found.practical_noise) <= found.iterations
    assert iterations(found.spinodal - 5e-4) and not iterations(found.spinodal + 5e-4)


def test_the_seed_decides_and_the_threads_do_not():
    one, two, other = (
        mn.design(0.25, "bec", 20, steps=2, seed=seed, threads=threads).entry
        for seed, threads in ((1, 1), (1, 2), (2, 1))
    )
    assert one == two != other


def test_drawing_keeps_a_bits_checks_apart_and_every_weight(found):
    spread, plain = (
        mn.draw_code(replace(found.ensemble, spreads_checks=flag), 4000, seed=0)
        for flag in (True, False)
    )
    assert all(np.array_equal(spread.A.sum(axis=axis), plain.A.sum(axis=axis)) for axis in (0, 1))
    chained = plain.B.sum(axis=0) == 2
    lightest = [code.encode(np.eye(4000))[:, chained].sum(axis=1).min() for code in (spread, plain)]
    assert lightest[0] >= 20 > lightest[1]


@pytest.mark.slow
def test_every_command_reads_the_file(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("mncodes.designer.regular.COMPARED_LENGTHS", (250,))

    def run(line, status=0):
        assert main(line.split()) == status
        return capsys.readouterr()

    command = "design --rate 1/4 --channel bec --max-weight 12 --json mine.yaml"
    printed = run(command)
    assert "of the capacity" in printed.err
    assert "--force" in run(command, status=2).err
    solved = json.loads(run("threshold --ensemble mine.yaml --json").out)
    assert solved["spinodal"] == pytest.approx(json.loads(printed.out)["spinodal"], abs=2e-4)
    rates = json.loads(
        run("simulate --ensemble mine.yaml -N 3000 --noise 0.68 --frames 5 --json").out
    )
    assert rates["frame_errors"] == 0
    run("export --ensemble mine.yaml -N 300 code.alist")
    (tmp_path / "study.yaml").write_text("run: study\nensembles: [mine.yaml]\n")
    run("reproduce --configfile study.yaml --dry-run")


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((1,), "rate must be"),
        ((0.5, "morse"), "channel must be"),
        ((0.02, "bsc", 10), "largest weight"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(mn.InputError, match=cause):
        mn.design(*arguments)
