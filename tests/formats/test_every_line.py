"""Every text format reads back, and with damage gives the same matrix or a refusal."""

import io
import random
import re

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import mncodes as mn
from mncodes.formats.matrices.matrix_files import read_base

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

EXAMPLES = 60
BLOCK = 7

TITLES = [
    "H from ref. [1]",
    "QC [48,24] code",
    "Hamming (7,4) code, see [2, 3]",
    "The [[7,1,3]] code",
    'MacKay\'s "96.3.963"',
    "Source: [12]",
    "[1] R. Gallager, IRE Trans. 8, 21 (1962)",
    "IEEE 802.11n, rate 1/2",
    "N=648 K=324",
    "==========",
    "Table 1",
    "5G NR base graph 2",
    "WiMAX 576 288, rate 1/2",
    "Built from 27x27 circulants",
    "Binary image of a code over GF(4)",
    "sep=,",
    "# 7 bits, rate 1/2; 4 checks of 3 bits",
    "# seed 0x1F",
    "# H = [P | I], with P 4x4",
    "Matrix (rate 1/2",
    "My code,,,,",
]
COMMENTS = ["# 1 0 1 [2]", "% H = [1 1; 0 1]", "// 3 7", ""]
JUNK = [
    "1 . . . 1 . .",
    "? ? ?",
    "l O l l",
    "NaN NaN NaN NaN NaN NaN",
    "1 0 1 1 0 1 is the first row of it, they say",
    "1O11O1",
    "G = [1 0 1; 0 1 1]",
    "3 x 7",
    "range [0, 1)",
    "see 4]",
    "[1]",
    "[7,4]",
    "...",
]


def typed(rows, gap=" "):
    return "".join(gap.join(map(str, row)) + "\n" for row in rows)


def market(matrix, **options):
    file = io.BytesIO()
    scipy.io.mmwrite(file, matrix, **options)
    return file.getvalue().decode()


def padded(matrix):
    lists = [(np.flatnonzero(row) + 1).tolist() for row in matrix]
    return [row + [0] * (max(map(len, lists)) - len(row)) for row in lists]


def alist(H):
    columns, rows = padded(H.T), padded(H)
    head = [H.shape[::-1], [len(columns[0]), len(rows[0])], H.sum(axis=0), H.sum(axis=1)]
    return typed(head + columns + rows)


def row_lists(H):
    rows = padded(H)
    return typed([[*H.shape[::-1], len(rows[0])] + [0] * (len(rows[0]) - 3), *rows])


def octave(H):
    return (
        "# Created by Octave\n# name: about\n# type: string\n# elements: 1\n# length: 4\nmine\n\n"
        f"# name: H\n# type: matrix\n# rows: {len(H)}\n# columns: {len(H.T)}\n{typed(H)}"
    )


def matlab(table):
    return "H = [" + typed(table).replace("\n", ";\n").rstrip(";\n") + "];\n"


def r_table(H):
    rows = [[f'"{number}"', *row] for number, row in enumerate(H, 1)]
    return typed([[f'"V{number + 1}"' for number in range(len(H.T))], *rows])


def c_array(H):
    rows = "".join(f"  {{{', '.join(map(str, row))}}},\n" for row in H)
    return f"static const int H[{len(H)}][{len(H.T)}] = {{\n{rows}}};\n"


# What each format holds, and how it is written.
FORMATS = {
    "alist": ("ones", alist),
    "market": ("ones", lambda H: market(scipy.sparse.coo_array(H))),
    "market pattern": ("ones", lambda H: market(scipy.sparse.coo_array(H), field="pattern")),
    "market array": ("ones", market),
    "market symmetric": ("symmetric", lambda H: market(scipy.sparse.coo_array(H))),
    "market symmetric array": ("symmetric", market),
    "dense": ("ones", typed),
    "sized": ("ones", lambda H: typed([H.shape, *H])),
    "csv": ("ones", lambda H: typed(H, ",")),
    "pandas": (
        "ones",
        lambda H: typed([["", *range(len(H.T))], *np.c_[np.arange(len(H)), H]], ","),
    ),
    "julia": ("ones", lambda H: f"{len(H)}×{len(H.T)} Matrix{{Int64}}:\n{typed(H)}"),
    "r": ("ones", r_table),
    "c": ("ones", c_array),
    "digits": ("ones", lambda H: typed(H, "")),
    "numpy": ("ones", lambda H: f"{H}\n"),
    "numpy repr": ("ones", lambda H: f"H = {H.astype(np.uint8)!r}\n"),
    "sage": ("ones", lambda H: "".join(f"{row}\n" for row in H)),
    "matlab": ("ones", matlab),
    "one line": ("ones", lambda H: f"{H.tolist()}\n"),
    "pairs": ("ones", lambda H: typed(np.argwhere(H))),
    "sized pairs": ("ones", lambda H: typed([[*H.shape, H.sum()], *np.argwhere(H) + 1])),
    "row lists": ("ones", row_lists),
    "octave": ("ones", octave),
    "shifts": ("shifts", typed),
    "shifts in brackets": ("shifts", matlab),
    "header": ("header", lambda P: typed([[*P.shape[::-1], BLOCK], *P])),
    "marked": ("header", lambda P: typed([[*P.shape, BLOCK], *P, [], [1] * len(P.T)])),
    "base": ("counts", typed),
    "base in brackets": ("counts", lambda B: f"{B}\n"),
}

# Here nothing counts the rows, so a row more or less is a valid file of another matrix.
ROWS_NOT_COUNTED = {"dense", "csv", "digits", "numpy", "numpy repr", "sage", "matlab", "shifts"}
ROWS_NOT_COUNTED |= {"shifts in brackets", "base", "base in brackets"}
# These count their rows from the top, or mark sent columns in a last line that may be left out.
END_NOT_MARKED = {"pandas", "r", "marked"}


def drawn(kind, rng):
    """A table, and the matrix that it stands for."""
    shape = rng.randint(4, 5), rng.randint(6, 9)
    numbers = np.random.default_rng(rng.getrandbits(32))
    if kind in ("shifts", "header"):
        table = numbers.integers(-1, BLOCK, shape)
        table[-1, :2] = -1, 5  # an empty block, and a last row that marks no columns as sent
        table[1:3, 0] = table[0, 0]
        blocks = [[np.roll(np.eye(BLOCK), s, axis=1) * (s >= 0) for s in row] for row in table]
        return table, np.block(blocks)
    if kind == "counts":
        table = numbers.integers(0, 4, shape)
        table[1:3, 0] = table[0, 0]  # so that no column numbers the rows, with a row more or less
        return table, table
    while True:
        H = numbers.integers(0, 2, shape)
        if kind == "symmetric":
            H = H[:, : len(H)] | H[:, : len(H)].T
        if H.any(axis=0).all() and H.any(axis=1).all() and 3 <= H.sum(axis=1).max() < len(H.T):
            return H, H


def outcome(path, text, kind="ones"):
    """The matrix, or the refusal."""
    path.write_text(text)
    try:
        if kind == "counts":
            return np.array(read_base(path))
        return mn.read_matrix(path, lifting=BLOCK if kind == "shifts" else None).toarray()
    except mn.InputError as error:
        return str(error)


def damaged(text, name, rng):
    """One line with letters for digits, or cut, or doubled; and lines put in anywhere."""
    lines = text.splitlines()
    place = rng.choice([0, len(lines) - 1, rng.randrange(len(lines))])
    line, damage = lines[place], rng.choice(["letters", "cut", "double", "none"])
    if damage == "letters":
        share, letters = rng.choice([0.2, 0.6, 1]), rng.choice(["lO", ".", "?", "x", "lOx.?"])
        # Letters alone may spell a title or labels, and a dot beside a digit is a number still.
        if share == 1 or "x" in letters:
            share, letters = (1, "lO") if share == 1 else (0.2, "x")
        if letters == "." and re.search(r"\d\d", line):
            letters = "?"
        hit = re.sub(r"\d", lambda d: rng.choice(letters) if rng.random() < share else d[0], line)
        if letters != "x" or re.search(r"\d", hit):
            lines[place] = hit
    elif damage == "cut" and len(line) > 1:
        # A cut within a number may leave another valid row, and one before the first number no
        # row at all. Of a banner, the first few letters are an ordinary comment.
        least = digit.end() if (digit := re.search(r"\d", line)) else len("%%Matrix")
        ends = [n for n in range(least, len(line)) if name == "digits" or not line[n].isdigit()]
        lines[place] = line[: rng.choice(ends or [len(line)])]
    elif damage == "double" and name not in ROWS_NOT_COUNTED:
        lines.insert(place, line)
    for _ in range(rng.randint(0, 2)):
        where = rng.choice([0, len(lines), rng.randint(0, len(lines))])
        lines.insert(where, rng.choice(TITLES + COMMENTS + JUNK))
    return "\n".join(lines) + "\n"


@pytest.mark.parametrize("name", FORMATS)
def test_it_reads_back_and_damage_gives_no_other_matrix(tmp_path, name):
    kind, write = FORMATS[name]
    rng, path, refused = random.Random(name), tmp_path / "code", 0
    for example in range(EXAMPLES):
        if example % 5 == 0:
            table, expected = drawn(kind, rng)
            assert np.array_equal(outcome(path, write(table), kind), expected), write(table)
        text = damaged(write(table), name, rng)
        found = outcome(path, text, kind)
        refused += isinstance(found, str)
        assert isinstance(found, str) or np.array_equal(found, expected), text
    assert refused > EXAMPLES / 3


@pytest.mark.parametrize("name", sorted(FORMATS.keys() - ROWS_NOT_COUNTED - {"one line"}))
def test_a_lost_or_doubled_line_is_refused_where_the_format_can_tell(tmp_path, name):
    kind, write = FORMATS[name]
    table, expected = drawn(kind, random.Random(name))
    lines = write(table).splitlines(keepends=True)
    # Without its first lines a file may be a whole one of another format.
    for place in range(3 if "market" in name or name == "octave" else 1, len(lines)):
        texts = ["".join(lines[: place + 1] + lines[place:])]
        is_last = place == len(lines) - 1
        if name != "pairs" and not (is_last and name in END_NOT_MARKED):
            texts.append("".join(lines[:place] + lines[place + 1 :]))
        for text in texts:
            found = outcome(tmp_path / "code", text, kind)
            has_entries = re.search("[1-9]", lines[place]) and lines[place][0] not in "#%"
            assert isinstance(found, str) or np.array_equal(found, expected), text
            assert isinstance(found, str) or not has_entries, text


@pytest.mark.parametrize("name", FORMATS)
def test_a_title_changes_nothing(tmp_path, name):
    kind, write = FORMATS[name]
    table, expected = drawn(kind, random.Random(0))
    for title in TITLES + COMMENTS:
        found = outcome(tmp_path / "code", f"{title}\n{write(table)}", kind)
        assert np.array_equal(found, expected), f"{title}: {found}"


H = np.array([[1, 1, 1, 0, 1, 0, 0], [1, 1, 0, 1, 0, 1, 0], [1, 0, 1, 1, 0, 0, 1]])
PATTERN = market(scipy.sparse.coo_array(H), field="pattern")
LISTS = "1 2 3 4\n1 5 6 0\n2 5 7 8\n8 3 6 0\n"


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1 . . . 1 . .\n" + typed(H), "line 1: expected a whole number"),
        ("A code\n\n1O11O01\n" + typed(H, ""), "line 3: .* not '1O11O01'"),
        ("1 0 0 0 1 0 1 is a check that came later in the work\n" + typed(H), "line 1: .*'is'"),
        ("1 x 1 0 1 0 0\n" + typed(H), "line 1: .* not 'x'"),
        ("1x1\n" + typed(np.argwhere(H)[1:] + 1), "line 1: it says 1 × 1"),
        ("H = " + typed(H, ""), "line 1: .* not 'H'"),
        ("int H[8] = {1, 1, 0, 1,\n0, 1, 1, 0};", "line 1: a flat list"),
        (repr(np.ones(66, int)), "line 1: a flat list"),
        ("%{\n1 1 1 1 1 1 1\n%}\n" + typed(H), "line 1: %{ is no remark"),
        ("# shape (4, 7)\n" + alist(H), "line 1: it says 4 × 7"),
        ("rows: 4\ncolumns: 7\n" + typed(H), "line 1: it says 4 × 7"),
        ("# a 4-by-7 table of ours\n" + typed(H), "line 1: it says 4 × 7.*--format dense"),
        ("1 1 1 1 1 1 1\n" + matlab(H), "line 2: expected"),
        ("P = [1 1; 0 1]\nH = [P eye(2)];", "line 2: .* follows the matrix. No program"),
        (matlab(H) + matlab(H).replace("H", "G"), "line 4: 'G = .* follows"),
        (matlab(H) + "\n1 1 1 1 1 1 1\n", "line 5: .* follows"),
        (matlab(H) + "H(1, 1) = 0;\n", "line 4: .* follows"),
        (matlab(H).replace("];", "]';"), "line 3: .* follows"),
        (f"H = np.array({H.tolist()}).T", "line 1: '.T' follows"),
        (f"H = 1 - np.array({H.tolist()})", "line 1: expected"),
        ("H = sparse([1 1 1], [1 0 1])", "line 1: a function is called"),
        (f"{H}\n{H}", "line 1: these brackets do not enclose"),
        (str(H)[:-6], "line 3: .* follows"),
        (f"A code\n\n{H}".replace("[1 1 0", "[1 x 0"), "line 4: .* not 'x'"),
        ("1 0 1 1 0 1 1\n" + octave(H), "line 1: this is no title"),
        (octave(H) + "From [1]\n", "line 8: the numbers of H do not fit"),
        (PATTERN.replace("\n1 2\n", "\n1 2 0\n"), "line 5: expected 2 numbers"),
        (PATTERN.replace("Market", "Ma"), "line 1: a damaged Matrix Market"),
        (market(scipy.sparse.coo_array(H)).replace("\n1 2 ", "\n1 2.0 "), "line 5: expected 3"),
        ("4×7 Matrix{Int64}:\n" + typed(H), "line 1: it says 4 × 7, but the file holds 3 × 7"),
        ("# 4 rows, 7 columns\n" + typed(H), "line 1: it says 4 × 7"),
        (f"M := Matrix(GF(2), 3, 7,\n{H.ravel().tolist()});", "line 1: .* holds 1 × 21"),
        ("# over GF(2^3)\n" + alist(H), r"line 1: it declares GF\(2\^3\)"),
        (PATTERN.replace("\n%\n", "\n% Field: GF(4)\n"), r"line 2: it declares GF\(4\)"),
        (PATTERN.replace("general", "symmetric"), "line 3: a symmetric matrix cannot be 3 × 7"),
        ("8 5 4 0\n" + LISTS, "line 1: it promises 5 rows, but 4 follow"),
        ("9 4 4 0\n" + LISTS, "line 1: it promises 9 columns"),
        ("8 4 4 0\n" + LISTS.replace("7", "5"), "line 4: a column is listed twice"),
        ("8 4\n" + LISTS.replace(" 0", ""), "line 1: the largest row weight is missing"),
    ],
)
def test_a_refusal_names_the_line_and_gives_no_false_hint(tmp_path, text, cause):
    message = outcome(tmp_path / "code", text)
    assert re.search(f"code: {cause}", message) and "lifting" not in message


@pytest.mark.parametrize("sizes", ["8 4 4 0", "8 4 0 0", "8 4 4", "8\n4\n4"])
def test_row_lists_are_read_and_never_lifted(tmp_path, sizes):
    listed = [list(map(int, row)) for row in ("11110000", "10001100", "01001011", "00100101")]
    assert outcome(tmp_path / "code", f"{sizes}\n{LISTS}").tolist() == listed
    with pytest.raises(mn.InputError, match=r"--format rows|has the format rows"):
        mn.read_matrix(tmp_path / "code", lifting=9)


def test_a_full_row_does_not_turn_row_lists_into_shifts(tmp_path):
    hamming = np.array([[1] * 8, *(np.arange(8) >> bit & 1 for bit in range(3))])
    text = row_lists(hamming).replace("8 4 8 0 0 0 0 0", "8 4 8")
    assert np.array_equal(outcome(tmp_path / "code", text), hamming)
