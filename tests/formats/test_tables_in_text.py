"""Shifts, edge counts, base graphs and index pairs, none of which may pass for another."""

import numpy as np
import pytest

import mncodes as mn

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


def test_index_pairs_with_columns_first_are_turned(read):
    with pytest.warns(UserWarning, match="transpose"):
        assert read(typed(PAIRS[:, ::-1] + 1)) == H.tolist()


def test_a_first_pair_that_could_be_the_sizes_gets_a_warning(read):
    with pytest.warns(UserWarning, match="line 1 was taken for the sizes"):
        assert np.sum(read("3 5\n" + typed(PAIRS[:-1] + 1))) == 9


@pytest.mark.parametrize("header", ["4 2 5", "2 4 5"])
@pytest.mark.parametrize("table", [SHIFTS, [["0+3", 2, 4, 0], [1, "1+2+4", -1, 0]]])
def test_headers_in_either_order_and_sums_of_circulants(read, header, table):
    assert read(f"{header}\n{typed(table)}") == lifted(table, 5)
    assert read(typed(table).replace("+", " + "), lifting=5) == lifted(table, 5)
    assert read("2 4\n" + typed(table), lifting=5) == lifted(table, 5)


def test_a_header_with_rows_first_keeps_its_marks(tmp_path):
    (tmp_path / "code").write_text(f"2 4 5\n{typed(SHIFTS)}0 1 1 1")
    assert mn.read_code(tmp_path / "code").codeword_bits == 15


def test_a_header_above_zeros_is_not_an_empty_alist(read):
    with pytest.warns(UserWarning, match="every shift is 0 or 1"):
        assert read("5 2 5\n" + typed([[0] * 5] * 2)) == lifted([[0] * 5] * 2, 5)


def test_three_shifts_are_not_a_header_for_another_block_size(read):
    table = [[1, 3, 5], [2, -1, 6]]
    assert read(typed(table), lifting=11) == lifted(table, 11)


@pytest.mark.parametrize(
    ("table", "size", "reading"),
    [
        ([[1, 3, 1, 2], [2, 1, 1, 4]], 50, "count edges.*protograph's base"),
        ([[2, 0, 4, 1], [0, 3, 1, 1]], 5, "If 0 marks an empty block, write -1"),
        ([[0, -1, 0, 0], [-1, 0, 0, 0]], 5, "base graph"),
        ([[0, 1, 1, 0], [1, 0, 1, 1]], 2, "count edges"),
    ],
)
def test_doubtful_shifts_name_the_other_readings_until_a_header_confirms(
    read, table, size, reading
):
    with pytest.warns(UserWarning, match=reading):
        assert read(typed(table), lifting=size) == lifted(table, size)
    assert read(f"4 2 {size}\n{typed(table)}") == lifted(table, size)


@pytest.mark.parametrize(
    ("text", "options", "doubt"),
    [
        ("5 3 10\n" + typed(H), {}, "every shift is 0 or 1"),
        ("3 1 2\n1 1 1\n", {}, "taken for a header"),
        ("0,1,2,3\n" + typed(SHIFTS, ","), {"lifting": 5}, "numbers the columns"),
        (f"# G\n{typed(H[:1])}# H\n{typed(H)}", {}, "comments name G and H"),
        (f"{typed(H[:2])}\n{typed(H)}", {}, "line 4 follows a gap"),
        (f"{typed(H[:2], '')} \n# more\n{typed(H, '')}", {}, "line 5 follows a gap"),
        (f"{typed(H[:2], ',')},,,,\n{typed(H, ',')}", {}, "line 4 follows a gap"),
        (f"{typed(H[:2])}\n{typed(H)}".replace("\n", "\n\n"), {}, "line 7 follows a gap"),
        (f"{H[0]}\n{H[1]}\n\n{H[1]}\n{H[2]}", {}, "line 4 follows a gap"),
        (str(np.array([H, H[::-1]])), {}, "line 5 follows a gap"),
        (f"{typed(SHIFTS)}\n{typed(SHIFTS)}", {"lifting": 5}, "line 4 follows a gap"),
    ],
)
def test_other_doubts_are_told(read, text, options, doubt):
    with pytest.warns(UserWarning, match=doubt):
        read(text, **options)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (typed(H), {"lifting": 8}, "base graph of 10 ones, without shifts.*protograph's base"),
        (typed(H, ""), {"lifting": 8}, "base graph of 10 ones"),
        ("3 5 10\n" + typed(PAIRS), {"lifting": 8}, "this file lists ones"),
        ("1 3 1 2\n2 1 1 4\n", {}, "If they count edges.*If they are the shifts"),
        ("1+6 0 2 1\n0 -1 3 2\n", {"lifting": 5}, r"block \[0, 0\] has the shift 1 twice"),
        ("4 3 5\n" + typed(SHIFTS), {}, "does not fit the 2 × 4 table"),
        ("5 3\n" + typed(H[:2]), {}, "not the sizes of the 2 × 5 table"),
        ("2 3 2\n2 3 1\n2 3 5\n", {}, "If they count edges"),
        ("3 7\n" + typed(PAIRS + 1), {}, "column 6 has no entry"),
        (typed([*PAIRS, PAIRS[2]]), {}, "line 11 repeats an entry"),
        (typed(PAIRS + np.array([0, 1])), {}, "column 0 has no entry"),
    ],
)
def test_a_refusal_gives_the_cause(read, text, options, cause):
    with pytest.raises(mn.InputError, match=cause):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "12 907 4410 233\n13 2210 87 1500\n14 310\n",
        "12 907 4410\n13 2210 87\n14 310 77\n",
        "12 907\n13 2210\n14 310\n15 4000\n",
        "6 3\n1 2 4\n2 3 5 6\n1 6\n",
        "6 3\n1 3\n1 2\n2 3 1\n",
        "6 3 4\n1 2\n2 3 5\n",
        "6\n3\n1 2 4\n2 3 5\n",
        "N=6 M=3\nrow 1: 1 2 4\nrow 2: 2 3 5\n",
    ],
)
def test_an_unknown_format_is_told_the_known_ones_and_not_called_an_alist(read, text):
    with pytest.raises(mn.InputError, match="alist, Matrix Market") as caught:
        read(text)
    assert str(caught.value).partition("code: ")[2].count("alist") == 1
