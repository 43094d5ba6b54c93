"""Records are a cache: one that cannot be read only has its result computed again."""

import json

import pytest

from mncodes.pipeline.records import Task, identity_of, origin_of

DAMAGE = {
    "format 1": lambda record: json.dumps(
        {"format_version": 1} | {key: record[key] for key in ("task", "content", "origin")}
    ),
    "no version": lambda record: json.dumps(record["origin"]),
    "a later format": lambda record: json.dumps(record | {"format_version": 3}),
    "only a version": lambda record: '{"format_version": 2}',
    "cut short": lambda record: json.dumps(record)[:-9],
    "no mapping": lambda record: "[]",
    "empty": lambda record: "",
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_an_older_or_unreadable_record_counts_as_none(tmp_path, damage):
    output, record = tmp_path / "table.csv", tmp_path / ".table.csv.json"
    output.write_text("p\n0.1\n")
    unrecorded = identity_of(output)
    task = Task("measure", "p = 0.1", {"settings": {"seed": 1}}, [])
    task.leave_records([], [output])
    assert task.difference([], [output], {}) is None
    assert origin_of(output)["config"] == {"seed": 1} and identity_of(output) != unrecorded

    record.write_text(DAMAGE[damage](json.loads(record.read_text())))
    assert "no record" in task.difference([], [output], {})
    assert origin_of(output) == {} and identity_of(output) == unrecorded
