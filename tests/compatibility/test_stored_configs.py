"""Configs and designs of earlier releases open, whole."""

from fractions import Fraction
from pathlib import Path

import yaml
from compatibility.stored_files import assert_keeps, each_stored, read_json
from oracles import ROOT

from mncodes.ensemble.spelling import ensemble_in
from mncodes.pipeline.config import load_config, load_ensemble


def as_meant(value):
    """Plain YAML, with the files and fractions that it names filled in."""
    if isinstance(value, dict):
        return {key: as_meant(inner) for key, inner in value.items()}
    if isinstance(value, list):
        return list(map(as_meant, value))
    if isinstance(value, str) and value.endswith(".yaml"):
        return yaml.safe_load(Path(value).read_text())
    return float(Fraction(value)) if isinstance(value, str) and "/" in value else value


@each_stored("**/config.yaml")
def test_a_config_opens_whole(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    assert_keeps(load_config(ROOT, [path]), as_meant(yaml.safe_load(path.read_text())))


@each_stored("**/provenance.json")
def test_a_provenance_holds_a_config_that_opens_whole(path, monkeypatch):
    inputs = path.with_name("inputs")
    monkeypatch.chdir(inputs if inputs.is_dir() else path.parent)
    config = read_json(path)["config"]
    assert_keeps(load_config(ROOT, overrides=config), config)


@each_stored("*/*design.yaml")
def test_a_design_opens_whole_and_has_the_rate_that_it_states(path):
    entry, text = load_ensemble(ROOT, str(path)), path.read_text()
    assert_keeps(entry, yaml.safe_load(text))
    assert f"of rate {ensemble_in(entry).rate:.3g}," in text
