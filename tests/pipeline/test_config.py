import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from oracles import ROOT

from mncodes import Ensemble, InputError, write_matrix
from mncodes.formats.matrices.matrix_files import read_base
from mncodes.pipeline.config import load_config, load_ensemble
from mncodes.questions.user import study


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        path = tmp_path / "mine.yaml"
        path.write_bytes(text.encode(encoding))
        return load_config(ROOT, [path])

    return load


def test_groups_merge_and_lists_replace(load):
    config = load("fig1b: {C: [5]}")
    assert (config["fig1b"]["C"], config["fig1b"]["K"], config["run"]) == ([5], 2, "paper")


@pytest.mark.parametrize("typed", ["2e4", "2E+4", "20_000", "020000", "'20000'", "20000.0"])
def test_numbers_as_people_type_them(load, typed):
    config = load(f"tap:\n  N: {typed}\n  resolution: 1e-12\n  noise: Independent")
    assert (
        repr([config["tap"][key] for key in ("N", "resolution", "noise")])
        == "[20000, 1e-12, 'independent']"
    )


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
def test_files_as_editors_save_them(load, encoding):
    assert load("# café\r\nrun: no\r\nseed: 7\r\n", encoding) == load("run: 'no'\nseed: 7")


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("tap: {trails: 3}", "tap.trails: unknown key; did you mean trials?"),
        ("sede: 3", "sede: unknown key; did you mean seed?"),
        ("tap: {n: 300}", "did you mean N?"),
        ("tap: {trials: 0}", "tap.trials: must be at least 1, not 0"),
        ("tap: {N: 1e9}", "tap.N: must be at most 10,000,000"),
        ("tap: {N: 10.000}", "tap.N: must be a whole number"),
        ("tap: {N: 10}\nfig1b: {L: 50}", "tap.N: N = 10 is too small"),
        ("tap: {noise: loud}", "tap.noise: must be one of fixed_weight, independent"),
        ("tap:\n  resolution: 0,001", "tap.resolution: .* decimal comma"),
        ("tap: {resolution: 0,001}", "decimal comma"),
        ("tap: {resolution: nan}", "tap.resolution: must be a number"),
        ("fig1a: {biases: [0,3]}", r"fig1a.biases\[0\]: .* decimal comma"),
        ("fig1a: {biases: [1.5]}", r"fig1a.biases\[0\]: must be below 1"),
        ("fig1a: {C: [2]}", "fig1a.C: K = 3 exceeds C = 2"),
        ("fig1b: {C: 4}", "fig1b.C: must be a list"),
        ("tap:\n  N: 100\n  N: 200", "line 3: tap.N: duplicate key"),
        ("run: ../outside", "run: '../outside' is not allowed"),
        ("run: 'a; touch b'", "run: .* is not allowed"),
        ("run: Published", "run: 'published' is kept"),
        ("ensembles: [{K: 2, C: 4, L: 2}]", "run: .* other than 'paper'"),
        ("run: a\nensembles: [{K: 5, C: 4, L: 2}]", r"ensembles\[0\]: K = 5 exceeds C = 4"),
        ("run: a\nensembles: [{K: 2, C: 4}]", r"ensembles\[0\]: .*L"),
        ("run: a\nensembles: [{K: 3, C: 6, L: 3, width: 2}]", "with sections and width"),
        ("extensions: {irregular: {flip_rates: [0.6]}}", r"flip_rates\[0\]: must be below 0.5"),
        ("extensions: {coupled: {sections: 2}}", "extensions.coupled.widths: none may exceed"),
        ("version: 2", "version: must be one of 1"),
        ("tap: [1", "line 1: not valid YAML"),
        ("a: &a [*a]", "not valid YAML"),
        ("- 1", "key: value"),
    ],
)
def test_a_fault_gets_one_line_that_names_it(load, text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        load(text)
    assert "\n" not in str(caught.value)


def test_every_family_of_codes_can_be_written_in_a_config(load):
    [example] = re.findall(
        r"```yaml\n(run: families.*?)```", (ROOT / "docs" / "config.md").read_text(), re.DOTALL
    )
    points = [point for _, point in study.points(load(example))][::2]
    assert [point.ensemble for point in points] == [
        Ensemble.coupled(3, 6, 3, sections=20, width=4),
        Ensemble.gallager(3, 6),
        Ensemble.gallager({2: 0.5, 4: 0.5}, {6: 1}, by_edges=True),
        Ensemble.protograph([[3, 3, 0], [3, 0, 3]], [0]),
        Ensemble.irregular({(1, 2): 1, (2, 2): 3}, {5: 3, 6: 1}),
    ]


def test_every_key_is_documented():
    def keys(group):
        for key, value in group.items():
            yield from keys(value) if isinstance(value, dict) else [key]

    manual = (ROOT / "docs" / "config.md").read_text()
    assert [key for key in keys(load_config(ROOT)) if f"{key}`" not in manual] == []


BASE = [[2, 1, 0, 3], [1, 1, 2, 1]]


def base_in(path):
    return load_ensemble(ROOT, f"{{protograph: {{base: '{path}'}}}}")["protograph"]["base"]


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize(
    ("name", "save"),
    [
        ("base.txt", np.savetxt),
        ("base.csv", lambda path, _: path.write_text(",0,1,2,3\n0,2,1,0,3\n1,1,1,2,1\n")),
        ("base.npy", np.save),
        ("base.mat", lambda path, base: scipy.io.savemat(path, {"B": base})),
        ("base.mtx", lambda path, base: scipy.io.mmwrite(path, scipy.sparse.coo_array(base))),
    ],
)
def test_a_base_may_be_a_file_in_any_format(tmp_path, name, save):
    save(tmp_path / name, BASE)
    assert repr(base_in(tmp_path / name)) == repr(BASE)


def test_a_base_may_be_an_alist(tmp_path):
    write_matrix(tmp_path / "base.alist", [[1, 1, 0], [0, 1, 1]])
    assert base_in(tmp_path / "base.alist") == [[1, 1, 0], [0, 1, 1]]


def test_a_base_is_sought_beside_its_yaml_and_then_in_the_working_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (folder := tmp_path / "study").mkdir()
    entry = "{protograph: {base: base.txt}}"
    (folder / "entry.yaml").write_text(entry)
    (folder / "config.yaml").write_text(f"run: a\nensembles: [{entry}]")
    (tmp_path / "by_name.yaml").write_text("run: a\nensembles: [study/entry.yaml]")
    (tmp_path / "later.yaml").write_text("seed: 3")

    def bases():
        entries = [
            load_ensemble(ROOT, "study/entry.yaml"),
            *load_config(ROOT, ["study/config.yaml", "later.yaml"])["ensembles"],
            *load_config(ROOT, ["by_name.yaml"])["ensembles"],
        ]
        return [entry["protograph"]["base"] for entry in entries]

    with pytest.raises(InputError, match=r"no file 'base\.txt' in study or the working folder"):
        bases()
    (tmp_path / "base.txt").write_text("3 3")
    assert bases() == [[[3, 3]]] * 3
    np.savetxt(folder / "base.txt", BASE)
    assert bases() == [BASE] * 3
    assert base_in("base.txt") == [[3, 3]]


@pytest.mark.parametrize(
    "text",
    [
        "2 -1 4 0\n1 3 -1 0",
        "4 2 5\n2 1 4 0\n1 3 2 0",
        "0+1 1 2 1\n1 1 1 1",
        "17 4 29 11\n8 23 0 14",
    ],
)
def test_shifts_are_refused_as_a_base(tmp_path, text):
    (tmp_path / "base.txt").write_text(text)
    with pytest.raises(InputError, match=r"base\.txt: .*table of shifts.*--matrix"):
        base_in(tmp_path / "base.txt")


def test_what_may_be_small_shifts_is_a_base_only_if_its_format_is_stated(tmp_path):
    (tmp_path / "base.txt").write_text("6 0 4 1\n2 3 1 5")
    with pytest.raises(InputError, match="format: dense"):
        base_in(tmp_path / "base.txt")
    assert read_base(tmp_path / "base.txt", format="dense") == [[6, 0, 4, 1], [2, 3, 1, 5]]
