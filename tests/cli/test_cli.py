import io
import json
import re

import pandas as pd
import pytest
from oracles import ROOT, THRESHOLDS


@pytest.mark.parametrize("case", THRESHOLDS)
def test_threshold_matches_a_separate_density_evolution(run, case):
    found = json.loads(
        run("threshold -K {} -C {} -L {} --bias {} --channel {} --json".format(*case))
    )
    assert [found["spinodal"], found["thermodynamic"]] == pytest.approx(THRESHOLDS[case], abs=1e-4)
    assert found["thermodynamic"] < found["shannon"] + 1e-4


def test_threshold_by_monte_carlo(run):
    found = json.loads(run("threshold -K 1 -C 2 -L 3 --method monte-carlo --json"))
    assert [found["spinodal"], found["thermodynamic"]] == pytest.approx(
        [0.08409, 0.09972], abs=0.0015
    )


def test_readable_tables(run):
    assert re.search(r"spinodal +none.*\nthermodynamic +0.1100", run("threshold -K 3 -C 6 -L 3"))
    assert re.search(
        r"0.2 +5 +5 +1 \[0.48, 1\]", run("simulate -K 2 -C 4 -L 2 -N 200 --noise 0.2 --frames 5")
    )


def test_a_sweep_gives_the_rows_of_single_runs(run):
    command = "simulate -K 2 -C 4 -L 2 -N 1e3 --frames 20 --iterations 300 --noise"
    sweep = pd.read_csv(io.StringIO(run(f"{command} 0.05 0.14 --csv")))
    single = json.loads(run(f"{command} 0.14 --json"))
    assert sweep.frame_errors.tolist() == [0, 20]
    assert sweep.bit_errors[1] == single["bit_errors"]
    assert [single[key] for key in ("bits", "checks", "ones", "rate")] == [3000, 2000, 7999, 0.5]


def test_an_exported_code_reads_back_as_the_drawn_one_and_is_not_overwritten(run):
    code, noise = "-K 2 -C 4 -L 2 -N 300 --bias 0.3", "--noise 0.1 --frames 20 --json"
    flags = run(f"export {code} 'my code.txt'").partition("read it back with:")[2]
    assert run(f"simulate {flags} {noise}") == run(f"simulate {code} {noise}")
    assert "--force" in run(f"export {code} 'my code.txt'", status=2)
    found = json.loads(run("simulate --matrix 'my code.txt' --noise 0 --json"))
    assert [found[key] for key in ("bits", "ones", "rate", "frame_errors")] == [900, 2399, 1 / 3, 0]


def test_every_spelling_of_an_ensemble_gives_its_threshold(run, tmp_path):
    (tmp_path / "mine.yaml").write_text("protograph:\n  base: [[3, 3]]\nchannel: bec\n")
    (tmp_path / "shifts.txt").write_text("0 1 2 3 4 5\n0 2 4 6 8 10\n0 3 6 9 12 2\n")
    run("export --gallager 3 6 -N 100 plain.alist")
    for code, basis in {
        "--gallager 3 6": "ensemble",
        "--ensemble mine.yaml": "ensemble",
        "--ensemble '{gallager: {lambda: {3: 1}, rho: {6: 1}}}'": "ensemble",
        "--matrix shifts.txt --lifting 13": "protograph",
        "--matrix plain.alist": "degree profile",
    }.items():
        found = json.loads(run(f"threshold {code} --channel bec --json"))
        # Each block row of the shifts sums to all ones, so two of their 39 checks are redundant.
        rate = 41 / 78 if "shifts" in code else 0.5
        assert (found["spinodal"], found["rate"]) == pytest.approx((0.42944, rate), abs=3e-5)
        assert found["basis"] == basis


def test_shares_of_edges_are_not_shares_of_columns(run):
    entry = "{gallager: {lambda: {2: 0.5, 4: 0.5}, rho: {6: 1}}, channel: bec}"
    assert json.loads(run(f"threshold --ensemble '{entry}' --json"))["spinodal"] == pytest.approx(
        0.4
    )


def test_an_exported_mn_code_has_the_profile_of_its_ensemble(run):
    run("export -K 2 -C 4 -L 2 -N 2000 c.npz")
    found = json.loads(run("threshold --matrix c.npz --punctured 0:2000 --json"))
    assert [found["spinodal"], found["thermodynamic"]] == pytest.approx(
        [0.09563, 0.10993], abs=1e-4
    )


def test_eb_n0_is_at_the_true_information_rate(run):
    found = json.loads(run("threshold --gallager 2 4 --channel awgn --json"))
    assert found["shannon_ebn0_db"] == pytest.approx(0.187, abs=1e-3)
    found = json.loads(run("simulate -K 3 -C 6 -L 3 -N 100 --bias 0.110028 --ebn0 0 --json"))
    assert (found["noise"], found["ebn0_db"]) == pytest.approx((2**0.5, 0), abs=1e-4)


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        ("", "COMMAND"),
        ("threshold -K 5 -C 4 -L 2", "K = 5 exceeds C = 4"),
        ("threshold -K 2 -C 4 -L 1", "L must be at least 2"),
        (
            "threshold -K 2 -C 4 -L 2 --bias 0,3",
            "--bias: '0,3' is not a number; use a decimal point",
        ),
        ("threshold -K 2 -C 4 -L 2 --channel morse", "--channel"),
        ("simulate -K 2 -C 4 -L 2 --noise 0.1", "missing -N"),
        ("simulate -K 2 -C 4 -L 2 -N 100 --noise 0.7", "flip rate must be a number from 0 to 0.5"),
        ("simulate -K 2 -C 4 -L 2 -N 1e12 --noise 0.1", "N must be at most"),
        ("simulate -K 2 -C 4 -L 2 -N 100 --noise 0.1 --frames 0", "--frames"),
        ("simulate -K 2 -C 4 -L 2 -N 10.000 --noise 0.1", "-N: '10.000' is not a whole number"),
        ("threshold -K 3 -C 3 -L 3", "rate 1"),
        ("export -K 2 -C 4 -L 2 -N 100 --force .", "it is a folder"),
        ("export -K 2 -C 4 -L 2 -N 100 absent/code", "absent/code: no such folder"),
        ("simulate --matrix absent --noise 0.1", "absent: No such file"),
        ("simulate --matrix absent -K 2 --noise 0.1", "not both"),
        ("simulate --gallager 3 6 -N 100 --ebn0 1 --channel bsc", "--ebn0 is for the channel awgn"),
        ("simulate --gallager 3 6 -N 100 --noise 0.1 --punctured 3", "only to --matrix"),
        ("simulate --gallager 3 6 -N 100 --noise 0.1 --plot a.gif", "--plot needs"),
        ("threshold --gallager 3 6 -K 2", "not both"),
        ("threshold --ensemble absent.yaml", "absent.yaml: No such file"),
        ("threshold --ensemble '{galager: {}}'", "did you mean gallager?"),
        (
            "threshold --ensemble '{gallager: {lambda: {x: 1}, rho: {6: 1}}}'",
            "Each key is a weight",
        ),
        ("reproduce fig2", "unknown target 'fig2'"),
        ("reproduce study", "list of ensembles"),
        ("reproduce --configfile absent.yaml", "absent.yaml: No such file"),
    ],
)
def test_bad_input_exits_with_2_and_one_line(run, command, cause):
    [message] = run(command, status=2).splitlines()
    assert cause in message


def examples(page, language):
    text = (ROOT / page).read_text()
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.mark.slow
def test_the_tutorial_runs_and_draws_its_pictures(run, tmp_path):
    for text in examples("docs/tutorial.md", "yaml"):
        (tmp_path / text.split()[1]).write_text(text, encoding="utf-16")
    for line in "".join(examples("docs/tutorial.md", "sh")).splitlines():
        run(line.removeprefix("mncodes "))
    for page in ("README.md", "docs/tutorial.md", "docs/codes.md"):
        exec("\n".join(examples(page, "python")), {})

    for path in re.findall(r"`(\S+\.(?:png|csv))`", (ROOT / "docs/tutorial.md").read_text()):
        assert (tmp_path / path).exists()
    table = pd.read_csv(tmp_path / "results/bias/tables/study.csv").set_index(
        ["bias", "transition"]
    )
    for bias in (0.1, 0.3):
        assert table.p[bias].tolist() == pytest.approx(THRESHOLDS[3, 6, 3, bias, "bsc"], abs=1e-4)
    rates = pd.read_csv(tmp_path / "results/mine/tables/error_rates.csv")
    assert ((rates.frame_errors == 30) | (rates.frames == 300)).all()
    assert len(rates) == len(list(tmp_path.glob("results/mine/parts/error_rates/*.csv"))) == 6


@pytest.mark.parametrize(("noise", "N", "curves"), [(0, 250, 1), (0.9, 250, 1), (0.9, 20, 0)])
def test_a_waterfall_has_the_best_codes_curve_unless_it_is_tiny(run, tmp_path, noise, N, curves):
    run(f"simulate --gallager 3 6 -N {N} --channel awgn --noise {noise} --frames 5 --plot w.svg")
    assert (tmp_path / "w.svg").read_text().count("about the best of this length") == curves
