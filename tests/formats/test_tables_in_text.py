"""Shifts, edge counts, base graphs and index pairs, none of which may pass for another."""

import numpy as np
import pytest

import mncodes as mn
from mncodes.formats.matrices import content

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

H = np.array([[1, 1, 0, 1, 0], [0, 1, 1, 0, 1], [1, 0, 1, 1, 1]])
PAIRS = np.argwhere(H)
SHIFTS = [[2, -1, 4, 0], [1, 3, -1, 0]]


def typed(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def lifted(table, size):
    def block(cell):
        shifts = [int(term) for term in str(cell).split("+") if term != "-1"]
        return sum((np.roll(np.eye(size), s, axis=1) for s in shifts), np.zeros((size, size)))

    return np.block([[block(cell) for cell in row] for row in table]).tolist()


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "code").write_text(text)
        return mn.read_code(tmp_path / "code", **options).H.toarray().tolist()

    return read


@pytest.mark.parametrize(
    "text",
    [
        typed(PAIRS),
        typed(PAIRS + 1, ","),
        "row,column\n" + typed(PAIRS + 1, ","),
        "3 5 10\n" + typed(PAIRS + 1),
        "3 5\n" + typed(PAIRS),
        "3 5\n" + typed(PAIRS + 1),
        typed([*pair, 1] for pair in PAIRS + 1),
        "3 5 10\n" + typed([*pair, 1] for pair in PAIRS + 1),
        typed([*pair, 1] for pair in PAIRS + 1) + "3 5 0\n",
        "3 5\n" + typed(H),
        "5 3\n" + typed(H),
        "\n" + typed(H).replace("\n", "\n\n"),
        f"{typed(H[:1])}\n{typed(H[1:])}",
        "5 3\n" + typed(H, ""),
        "0,1,2,3,4\n" + typed(H, ","),
        "Hamming [7,4] code, in part\n" + typed(H),
        "3 x 5\n" + typed(H),
        f"np.array({H.tolist()})",
        typed([[f'"{bit},0"' for bit in row] for row in H], ","),
        "check,b1,b2,b3,b4,b5\n" + typed(([n, *row] for n, row in enumerate(H)), ","),
        "   a b c d e\n" + typed([n, *row] for n, row in enumerate(H)),
        "|a|b|c|d|e|\n|---|---|---|---|---|\n" + typed([["", *row, ""] for row in H], "|"),
        typed(PAIRS + 1) + "3 5 0\n",
        f"```text\n{typed(H)}```\n",
        "%%MatrixMarket\xa0matrix coordinate pattern general\n3 5 10\n" + typed(PAIRS + 1, "\xa0"),
        typed(H, ",").replace("\n", ",,\n"),
        typed([["", *row] for row in H], ";"),
        typed(H, "\t\t"),
        typed(H == 1, ","),
        f'{{\n  "H": {H.tolist()}\n}}',
        f"H = matrix(GF(2), 3, 5, {H.tolist()})",
        ",a,b,c,d,e\n" + typed(([n, *row] for n, row in enumerate(H)), ","),
        "% mine\n%%MatrixMarket matrix coordinate pattern general\n# too\n3 5 10\n// and\n"
        + typed(PAIRS + 1),
    ],
)
def test_ordinary_forms_are_read_without_a_warning(read, text):
    assert read(text) == H.tolist()


def test_sizes_or_a_comment_may_part_the_rows_of_one_matrix(read):
    both = np.vstack([H[:2], H[1:]]).tolist()
    assert read(f"4 5\n{typed(H[:2])}\n{typed(H[1:])}") == both
    assert read(f"{typed(H[:2])}# second band\n{typed(H[1:])}") == both


def test_index_pairs_have_their_bits_on_the_larger_side(read):
    assert read(typed(PAIRS[:, ::-1] + 1)) == H.tolist()


@pytest.mark.parametrize("header", ["4 2 5", "2 4 5"])
@pytest.mark.parametrize("table", [SHIFTS, [["0+3", 2, 4, 0], [1, "1+2+4", -1, 0]]])
def test_headers_in_either_order_and_sums_of_circulants(read, header, table):
    assert read(f"{header}\n{typed(table)}") == lifted(table, 5)
    assert read(typed(table).replace("+", " + "), lifting=5) == lifted(table, 5)
    assert read("2 4\n" + typed(table), lifting=5) == lifted(table, 5)


def test_a_header_with_rows_first_keeps_its_marks(tmp_path):
    (tmp_path / "code").write_text(f"2 4 5\n{typed(SHIFTS)}0 1 1 1")
    assert mn.read_code(tmp_path / "code").codeword_bits == 15


@pytest.mark.parametrize("first", [0, 1])
def test_an_array_code_has_only_shifts(read, first):
    table = np.outer(range(first, first + 3), range(5)) % 5
    assert read(typed(table), lifting=5) == lifted(table, 5)


def test_three_shifts_are_not_a_header_for_another_block_size(read):
    table = [[1, 3, 5], [2, -1, 6]]
    assert read(typed(table), lifting=11) == lifted(table, 11)


TWO = np.vstack([H[:2], H]).tolist()
CORNER_FIRST = typed(np.roll(PAIRS, 1, axis=0) + 1)
INDEXED = [[0, 2, -1, 4], [1, 1, 3, -1], [2, -1, 0, 0]]


def as_shifts(table, size, reason):
    return typed(table), {"lifting": size}, reason, "shifts", lifted(table, size)


@pytest.mark.parametrize(
    ("text", "options", "reason", "name", "expected"),
    [
        as_shifts([[1, 3, 1, 2], [2, 1, 1, 4]], 50, "count edges.*protograph's base"),
        as_shifts([[2, 0, 7, 1], [0, 3, 1, 1]], 9, "a 0 may mark an empty block"),
        as_shifts([[0, -1, 0, 0], [-1, 0, 0, 0]], 5, "base graph"),
        as_shifts([[0, 1, 1, 0], [1, 0, 1, 1]], 2, "two readings fit.*--format dense.*2 × 4"),
        as_shifts([[0, 1, 2, 3], *SHIFTS], 5, "may only number the other 2 × 4"),
        as_shifts(INDEXED, 5, "may only number the other 3 × 3.*15 × 20"),
        as_shifts([[3, 1, 4], [1, -1, 0]], 5, "line 1 may be a header"),
        ("5 3 10\n" + typed(H), {}, "line 1 may be no header", "shifts", lifted(H, 10)),
        ("3 1 2\n1 1 1\n", {}, "edge counts", "shifts", lifted([[1, 1, 1]], 2)),
        (CORNER_FIRST, {}, "line 1 may give the sizes", "pairs", H.tolist()),
        ("about 1,1\n" + typed(PAIRS + 1), {}, "damaged entry", "pairs", H.tolist()),
        (f"# G\n{typed(H[:2])}# H\n{typed(H)}", {}, "name G and H", "dense", TWO),
        (f"Generator matrix\n{typed(H)}", {}, "name G", "dense", H.tolist()),
        (f"{typed(H[:2])}\n{typed(H)}", {}, "line 4 follows a gap", "dense", TWO),
        (f"{typed(H[:2], '')} \n# more\n{typed(H, '')}", {}, "line 5 follows", "dense", TWO),
        (f"{typed(H[:2], ',')},,,,\n{typed(H, ',')}", {}, "line 4 follows", "dense", TWO),
        (f"{typed(H[:2])}\n{typed(H)}".replace("\n", "\n\n"), {}, "line 7 follows", "dense", TWO),
        (f"{H[0]}\n{H[1]}\n\n{H[0]}\n{H[1]}\n{H[2]}", {}, "line 4 follows", "dense", TWO),
        ("[1 1\n 0 1]\n[1 0\n 1 1]", {}, "whole matrix", "dense", [[1, 1, 0, 1], [1, 0, 1, 1]]),
        ("1,0,1,\n,1,1,1\n", {}, "line 2 has an empty cell", "dense", [[1, 0, 1], [1, 1, 1]]),
        ("1\t\t1\t1\n1\t1\t\t1\n", {}, "line 1 has an empty", "dense", [[1, 1, 1]] * 2),
        ("1 0 1; 0 1 1\n", {}, "a ';' may end a row", "dense", [[1, 0, 1, 0, 1, 1]]),
        ("1,0,1;0,1,1\n", {}, "a ';' may end a row", "dense", [[1, 0, 1, 0, 1, 1]]),
    ],
)
def test_two_meanings_are_refused_until_the_format_is_stated(
    read, text, options, reason, name, expected
):
    with pytest.raises(mn.InputError, match=reason) as refusal:
        read(text, **options)
    assert f"--format {name}" in str(refusal.value)
    assert read(text, format=name, **options) == expected


def test_the_order_of_the_readers_decides_nothing(read, monkeypatch):
    def outcomes():
        for text in (typed(PAIRS), typed(H), "3 5 10\n" + typed(PAIRS)[:-4], "4 2 5\n1 2\n"):
            for lifting in (None, 7):
                try:
                    yield read(text, lifting=lifting)
                except mn.InputError as error:
                    yield str(error)

    before = list(outcomes())
    monkeypatch.setattr(content, "_OF_TEXT", dict(reversed(content._OF_TEXT.items())))
    assert list(outcomes()) == before


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (typed(H, ""), {"lifting": 8}, "base graph, without shifts.*protograph's base"),
        ("3 5 10\n" + typed(PAIRS), {"lifting": 8}, "this has the format pairs"),
        ("1 3 1 2\n2 1 1 4\n", {}, "If the entries count edges.*If they are shifts"),
        ("1+6 0 2 1\n0 -1 3 2\n", {"lifting": 5, "format": "shifts-modulo"}, "shift 1 twice"),
        ("4 3 5\n" + typed(SHIFTS), {}, "promises 3 rows of shifts, but 2 follow"),
        ("4 2 5\n" + typed(SHIFTS), {"lifting": 6}, "block size is 5, but lifting is 6"),
        ("5 3\n" + typed(H[:2]), {}, "not the sizes of the 2 × 5 table"),
        ("3 7\n" + typed(PAIRS + 1), {}, "column 6 has no entry"),
        (typed([*PAIRS, PAIRS[2]]), {}, "line 11: it repeats an entry"),
        (typed(PAIRS + np.array([0, 1])), {}, "column 0 has no entry"),
        ("12 907 4410 233\n13 2210 87 1500\n14 310\n", {}, "line 3: 2 numbers"),
        ("N=6 M=3\nrow 1: 1 2 4\nrow 2: 2 3 5\n", {}, "line 2: .*The formats are alist"),
        (typed(SHIFTS), {"format": "shifts"}, "need a header or a lifting"),
    ],
)
def test_a_refusal_gives_the_cause(read, text, options, cause):
    with pytest.raises(mn.InputError, match=cause):
        read(text, **options)
