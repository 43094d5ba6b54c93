"""Absurd input gets a short refusal that states the limit, and large honest input opens."""

import pytest
import yaml
from oracles import ROOT

import mncodes as mn
from mncodes.formats.typed_numbers import parse_whole_number
from mncodes.formats.yaml_text import parse_yaml
from mncodes.pipeline.config import load_config, load_ensemble, typed_overrides
from mncodes.questions.user.error_rates.rounds import ranges_of_frames

STUDY = "run: a\nensembles: [{K: 2, C: 4, L: 2}]\n"
ALIASES = "a0: &a0 [x]\n" + "".join(f"a{i + 1}: &a{i + 1} [{f'*a{i}, ' * 9}]\n" for i in range(30))
LEVELS = [i / 2000 for i in range(1000)]


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def load(text):
        (tmp_path / "mine.yaml").write_text(text)
        return load_config(ROOT, ["mine.yaml"])

    return load


def refusal(call, *arguments, **named):
    with pytest.raises(mn.InputError) as caught:
        call(*arguments, **named)
    assert len(str(caught.value)) < 500
    return str(caught.value)


def test_merged_groups_mean_what_yaml_says():
    text = "a: &a {x: a, y: a}\nb: &b {y: b, z: b}\nc: {x: c, <<: [*a, *b]}"
    assert parse_yaml(text, "text") == yaml.safe_load(text)
    assert parse_yaml(text, "text")["c"] == {"x": "c", "y": "a", "z": "b"}


@pytest.mark.parametrize("text", ["tap:\n  # N: 100", "tap: ~", "fig1a: {inset:}", "ensembles:"])
def test_an_empty_group_changes_nothing(load, text):
    assert load(text) == load_config(ROOT) == load_config(ROOT, [], typed_overrides(["tap="]))


def test_text_from_a_web_page_opens(load):
    assert load("tap:\n\xa0\xa0N:\xa0500")["tap"]["N"] == 500


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1e23", 10**23),
        ("+9007199254740993", 2**53 + 1),
        ("9007199254740993.0", 2**53 + 1),
        ("3e23/3", 10**23),
        ("9007199254740992.5", None),
        ("7/2", None),
        ("1e-99999999999", None),
    ],
)
def test_a_whole_number_is_exact(text, number):
    assert parse_whole_number(text) == number


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("seed: [" + "1, " * 1_400_000 + "]", "limit of 2 MiB"),
        (ALIASES, "limit of 120,000 values"),
        (f"seed: [&a {'x' * 10_000}, {'*a, ' * 300}]", "limit of 2,097,152 characters"),
        ("seed: " + "[" * 5000, "limit of 20 levels"),
        ("- " * 5000, "limit of 20 levels"),
        ("ensembles: [/dev/zero]", "limit of 2 MiB"),
        ("? " + "k" * 10_000 + "\n: 1", "unknown key"),
        ("run: " + "x" * 10_000, "is not allowed"),
        ('run: "\\UFFFFFFFF"', "not valid YAML"),
        ("tap: {<<: 3}", "must be a group"),
        ("seed:", "must be a whole number"),
        ("fig1a: {biases:}", "must be a list"),
        ("seed: " + "9" * 5000, "numbers end at 1e308"),
        ("error_rates: {frames: 1e19}", "at most 1e+18"),
        (f"error_rates: {{noise: {[*LEVELS, 0.5]}}}", "limit of 1,000 entries"),
        (
            STUDY + "error_rates: {noise: [0.1], frames: 1e12, frame_errors: 1e9, "
            "frames_per_job: 10}",
            "200,000,000 jobs, over the limit of 100,000; raise frames_per_job",
        ),
        (
            STUDY + f"error_rates: {{noise: {LEVELS}, lengths: {[*range(100, 300)]}}}",
            "200,000 jobs, over the limit of 100,000; list fewer",
        ),
        ("tap: {trials: 1e5}", "fig1a: needs 130,020 jobs"),
        ("extensions: {coupled: {trials: 1e5}}", "needs 200,000 jobs"),
    ],
    ids=lambda text: text[:24],
)
def test_a_config_past_a_limit(load, text, cause):
    assert cause in refusal(load, text)


def test_the_files_of_a_config_share_its_limit(load, tmp_path):
    (tmp_path / "e.yaml").write_text(f"protograph: {{base: [&r {[1] * 400}, {'*r, ' * 99}]}}")
    assert "120,000 values" in refusal(load, "run: a\nensembles: [e.yaml, e.yaml, e.yaml]")


def test_the_largest_base_opens_and_no_larger():
    def text(columns):
        return f"{{protograph:{{base:[&r {[1] * columns}, {'*r, ' * 249}]}}}}"

    base = load_ensemble(ROOT, text(400))["protograph"]["base"]
    assert base == [[1] * 400] * 250
    assert mn.Ensemble.protograph(base).require_length(1500) == 1500
    assert "100,000 entries" in refusal(load_ensemble, ROOT, text(401))


def test_a_point_may_have_endless_frames_if_errors_end_it(load):
    load(STUDY + "error_rates: {noise: [0.1], frames: 1e15, frames_per_job: 10}")
    assert ranges_of_frames(10**15, 10, 20, lambda _: 20) == [range(10), range(10, 20)]
    assert "limit of 100,000" in refusal(ranges_of_frames, 10**15, 10, 10**6, lambda _: 0)


HUGE = 10**5000
REGULAR = mn.Ensemble.regular(2, 4, 2)
CODE, CHANNEL = mn.Code.from_checks([[1, 1]]), mn.BinarySymmetric(0.1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: mn.Ensemble.regular(HUGE, 4, 2), "at most 1,000, not about 1e5000"),
        (lambda: mn.Ensemble.regular([2] * 10**6, 4, 2), "whole number"),
        (lambda: mn.Ensemble.regular(2, 4, 2, bias=HUGE), "between 0 and 1"),
        (lambda: mn.Ensemble.gallager(3, HUGE), "at most 1,000"),
        (lambda: mn.Ensemble.gallager({2: 1e308, 3: 1e308}, 6), "up to 1e+300"),
        (lambda: mn.Ensemble.gallager(dict.fromkeys(range(10**5), 1), 6), "10,000 kinds"),
        (lambda: mn.Ensemble.protograph([[3, 3]], [[0], 1]), "numbers of columns"),
        (lambda: mn.Ensemble.coupled(3, 6, 101, 4, 2, couple_noise=True), "at most 100"),
        (lambda: mn.draw_code(REGULAR, 100, seed=HUGE), "at most 1e+300"),
        (lambda: mn.simulate(CODE, CHANNEL, frames=HUGE), "at most 1e+18"),
        (lambda: mn.Decoder([[1, 1]], threads=10**12), "at most 4,096"),
        (lambda: mn.design(0.5, steps=10**12), "at most 100,000"),
    ],
)
def test_an_argument_past_a_limit(call, cause):
    assert cause in refusal(call)
