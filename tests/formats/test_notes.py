import pytest

from mncodes.formats.matrices.matrix_files import matrix_in_file


@pytest.mark.parametrize(
    ("content", "options", "count"),
    [
        ("1 -1 0\n2 0 1\n", {"lifting": 2}, 1),
        ("1 -1 0\n2 0 1\n", {"lifting": 2, "transpose": True}, 1),
        ("1 -1 0\n2 0 1\n", {"lifting": 2, "punctured": "0:2"}, 1),
        ("1 2\n-1 0\n0 1\n", {"lifting": 2}, 2),
        ("0,1,2,3\n1,1,0,1\n0,1,1,1\n", {}, 1),
        ("1 -1 0\n2 0 1\n", {"lifting": 3}, 0),
    ],
)
def test_the_notes_are_the_warnings(tmp_path, recwarn, content, options, count):
    (tmp_path / "code").write_text(content)
    notes = matrix_in_file({"file": tmp_path / "code", **options}).notes
    assert notes == tuple(str(warning.message) for warning in recwarn)
    assert len(notes) == count
