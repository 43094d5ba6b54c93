"""Titles, sources and damage give the same matrix or a message, never another matrix in silence."""

import io
import random
import re
import warnings

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import mncodes as mn
from mncodes.formats.matrices.matrix_files import read_base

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
    "base": ("counts", typed),
    "base in brackets": ("counts", lambda B: f"{B}\n"),
}

# Here nothing counts the rows, so a row more or less is a valid file of another matrix.
ROWS_NOT_COUNTED = {"dense", "csv", "digits", "numpy", "numpy repr", "sage", "matlab", "shifts"}
ROWS_NOT_COUNTED |= {"shifts in brackets", "base", "base in brackets"}


def drawn(kind, rng):
    """A table, and the matrix that it stands for."""
    shape = rng.randint(4, 5), rng.randint(6, 9)
    numbers = np.random.default_rng(rng.getrandbits(32))
    if kind in ("shifts", "header"):
        table = numbers.integers(-1, BLOCK, shape)
        table[-1, :2] = -1, 5  # an empty block, and a last row that marks no columns as sent
        blocks = [[np.roll(np.eye(BLOCK), s, axis=1) * (s >= 0) for s in row] for row in table]
        return table, np.block(blocks)
    if kind == "counts":
        table = numbers.integers(0, 4, shape)
        return table, table
    while True:
        H = numbers.integers(0, 2, shape)
        if kind == "symmetric":
            H = H[:, : len(H)] | H[:, : len(H)].T
        if H.any(axis=0).all() and H.any(axis=1).all() and 3 <= H.sum(axis=1).max() < len(H.T):
            return H, H


def outcome(path, text, kind="ones"):
    """The matrix, or None if it was refused; and the messages."""
    path.write_text(text)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            if kind == "counts":
                matrix = np.array(read_base(path))
            else:
                matrix = mn.read_matrix(path, lifting=BLOCK if kind == "shifts" else None).toarray()
        except mn.InputError as error:
            return None, [str(error)]
    return matrix, [str(warning.message) for warning in caught]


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
def test_the_result_is_the_same_matrix_or_a_message(tmp_path, name):
    kind, write = FORMATS[name]
    rng, path = random.Random(name), tmp_path / "code"
    for example in range(EXAMPLES):
        if example % 10 == 0:
            table, expected = drawn(kind, rng)
            matrix, messages = outcome(path, write(table), kind)
            assert np.array_equal(matrix, expected) and not messages, write(table)
        text = damaged(write(table), name, rng)
        matrix, messages = outcome(path, text, kind)
        assert messages or np.array_equal(matrix, expected), text


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "alist"])
def test_a_title_changes_nothing(tmp_path, name):
    kind, write = FORMATS[name]
    table, expected = drawn(kind, random.Random(0))
    for title in TITLES + COMMENTS:
        matrix, _ = outcome(tmp_path / "code", f"{title}\n{write(table)}", kind)
        assert np.array_equal(matrix, expected), title
    for title in TITLES[:2]:
        assert not outcome(tmp_path / "code", f"{title}\n{write(table)}", kind)[1], title


H = np.array([[1, 1, 1, 0, 1, 0, 0], [1, 1, 0, 1, 0, 1, 0], [1, 0, 1, 1, 0, 0, 1]])
PATTERN = market(scipy.sparse.coo_array(H), field="pattern")


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("1 . . . 1 . .\n" + typed(H), 1),
        ("A code\n\n1O11O01\n" + typed(H, ""), 3),
        ("1 0 0 0 1 0 1 is a check that came later in the work\n" + typed(H), 1),
        (typed(H, ",").replace("\n", ",\n"), 1),
        (typed(H, ";").replace("\n", ";\n"), 1),
        ("1 1 1 1 1 1 1\n" + matlab(H), 1),
        ("P = [1 1; 0 1]\n" + matlab(H), 1),
        (matlab(H) + "\n1 1 1 1 1 1 1\n", 5),
        (matlab(H) + "H(1, 1) = 0;\n", 4),
        (matlab(H).replace("];", "]';"), 3),
        (f"H = 1 - np.array({H.tolist()})", 1),
        (f"{H}\n{H}", 4),
        ("1 0 1 1 0 1 1\n" + octave(H), 1),
        (octave(H).replace("mine", "mine\n1 0 1"), 7),
        (PATTERN.replace("\n1 2\n", "\n1 2 0\n"), 5),
    ],
)
def test_a_warning_names_what_was_left_out(tmp_path, text, line):
    matrix, messages = outcome(tmp_path / "code", text)
    assert np.array_equal(matrix, H)
    assert len(messages) == 1 and re.search(rf"code: line {line}\b", messages[0])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (str(H)[:-6], "line 1: a bracket is never closed"),
        (f"A code\n\n{H}".replace("[1 1 0", "[1 x 0"), "line 4: expected a number"),
        (octave(H) + "From [1]\n", "line 15: expected numbers"),
        ("1,0,1,\n,1,1,1\n", "line 1: an empty cell"),
        ("1 0 1; 0 1 1\n", "line 1 was read as one row"),
        (",1,0,1\n0,1,1,0\n1,0,1,1\n", "line 1 .* was left out"),
    ],
)
def test_other_messages_name_their_line(tmp_path, text, cause):
    assert re.search(cause, outcome(tmp_path / "code", text)[1][0])


LISTS = "1 2 3 4\n1 5 6 0\n2 5 7 8\n8 3 6 0\n"
LISTED = [[int(bit) for bit in row] for row in ("11110000", "10001100", "01001011", "00100101")]


@pytest.mark.parametrize("sizes", ["8 4 4 0", "8 4 0 0", "8 4 4", "8\n4\n4"])
def test_row_lists_are_read_and_never_lifted(tmp_path, sizes):
    matrix, messages = outcome(tmp_path / "code", f"{sizes}\n{LISTS}")
    assert matrix.tolist() == LISTED and not messages
    with pytest.raises(mn.InputError, match="this file lists ones"):
        mn.read_matrix(tmp_path / "code", lifting=9)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("8 5 4 0\n" + LISTS, "line 1 promises 5 rows, but 4 follow"),
        ("9 4 4 0\n" + LISTS, "line 1 promises 9 columns, but 8 are listed"),
        ("8 4 4 0\n" + LISTS.replace("7", "5"), "line 4 does not list 4 different columns"),
    ],
)
def test_damaged_row_lists_get_no_false_hint(tmp_path, text, cause):
    matrix, (message,) = outcome(tmp_path / "code", text)
    assert matrix is None and cause in message and "lifting" not in message
    assert "sizes of row lists" in outcome(tmp_path / "code", text, "shifts")[1][0]
