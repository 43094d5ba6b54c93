import csv
import re

import numpy as np
import pytest
import scipy.sparse

from mncodes import Code, InputError, read_matrix, write_matrix

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

H = [[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [1, 1, 0, 0, 1]]
ALIST = "5 3\n3 3\n2 3 1 0 1\n2 2 3\n1 3 0\n1 2 3\n2 0 0\n0 0 0\n3 0 0\n1 2 0\n2 3 0\n1 2 5\n"
UNPADDED = "5 3\n3 3\n2 3 1 0 1\n2 2 3\n3 1\n2 3 1\n2\n\n3\n2 1\n2 3\n5 1 2"
ROWS_FIRST = "3 5\n3 3\n2 2 3\n2 3 1 0 1\n1 2\n2 3\n1 2 5\n1 3\n1 2 3\n2\n3\n"
MARKET = (
    "%%MatrixMarket matrix coordinate pattern general\n3 5 7\n1 1\n1 2\n2 2\n2 3\n3 1\n3 2\n3 5\n"
)


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        path = tmp_path / "code.dat"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_matrix(path, **options).toarray().tolist()

    return read


@pytest.mark.parametrize(
    "content",
    [
        ALIST,
        UNPADDED,
        ROWS_FIRST,
        ALIST.replace("\n", " "),
        "# a code\n\n" + ALIST.replace("\n", "  # note\n\n"),
        UNPADDED.replace(" ", "\t").replace("\n", "\r\n"),
        ALIST.encode("utf-8-sig"),
        ALIST.encode("utf-16"),
        ALIST.encode("utf-16-be"),
        MARKET,
        MARKET.replace("\n", "\r\n").encode("utf-16"),
    ],
)
def test_every_spelling_gives_the_same_matrix(read, content):
    assert read(content) == H


def test_an_alist_with_two_numbers_on_each_line_is_not_index_pairs(read):
    assert read("2 2\n2 2\n2 2\n2 2\n1 2\n1 2\n1 2\n1 2\n") == [[1, 1], [1, 1]]


def test_the_orientation_can_be_overridden(read):
    assert read(ALIST, transpose=True) == np.transpose(H).tolist()


def test_writes_padded_alist_with_bits_first(tmp_path):
    write_matrix(tmp_path / "code", H)
    assert (tmp_path / "code").read_text() == ALIST


@pytest.mark.parametrize("name", ["m.alist", "m.mtx", "m.npz"])
def test_random_matrices_survive_a_round_trip(tmp_path, name):
    rng = np.random.default_rng(0)
    for _ in range(40):
        matrix = rng.random(np.sort(rng.integers(1, 12, 2))) < rng.choice([0, 0.1, 0.6])
        write_matrix(tmp_path / name, matrix)
        assert (read_matrix(tmp_path / name).toarray() == matrix).all()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "line 1: the file ends with no matrix"),
        ("1000000000 500000000\n3 6\n", "line 1: .* up to the limit"),
        ("100000000 50000000\n3 6\n3 3\n", "line 3: the file ends before"),
        (ALIST.replace("1 2 3", "1 x 3"), "line 6: expected a whole number, not 'x'"),
        (ALIST.replace("1 2 3", "1 -2 3"), "line 6: .* not -2"),
        (ALIST.replace("1 2 3", "1 2 4"), "line 6: the index 4 is too large"),
        (ALIST.replace("1 2 3", "1 2 2"), "line 6: the index 2 is listed twice"),
        (ALIST.replace("1 2 3", "1 2 0"), "line 6: its weight promises 3"),
        (ALIST.replace("2 0 0", "1 0 0"), "line 7: the two halves disagree"),
        (ALIST.replace("2 2 3", "2 2 2"), "line 4: the weights of the halves"),
        (ALIST.replace("\n3 3", "\n2 3"), "line 3: the weight 3 exceeds the stated largest"),
        (ALIST[:-6], "line 11: the file ends before its last list"),
        (ALIST + "4\n", "line 13: its weight promises 0"),
        (MARKET.replace("3 5 7", "1000000000 5 7"), "exceeds the limit"),
        (MARKET.replace("3 5 7", "3 5 900000000"), "promises 900000000 entries|needs about"),
        (MARKET.replace("2 3\n", "9 3\n"), "Line 6: Row index out of bounds"),
        (MARKET.replace("2 3\n", "2 2\n"), r"an entry is 2"),
        (b"PK\x03\x04broken", "not a whole .npz"),
    ],
)
def test_a_malformed_file_gets_its_name_line_and_cause(read, content, cause):
    with pytest.raises(InputError, match=rf"code\.dat: .*({cause})"):
        read(content)


def test_npz_with_indices_out_of_range_is_refused(tmp_path):
    matrix = scipy.sparse.csr_array(H)
    matrix.indices[0] = 10**6
    scipy.sparse.save_npz(tmp_path / "bad.npz", matrix)
    with pytest.raises(InputError, match=r"bad\.npz"):
        read_matrix(tmp_path / "bad.npz")


def test_no_damaged_alist_is_read_as_another_matrix(read):
    rng = np.random.default_rng(1)
    for _ in range(1000):
        text = list(ALIST)
        text[rng.integers(len(text))] = rng.choice(["", *"0123459 \n-.#"])
        try:
            assert read("".join(text)) == H
        except InputError as error:
            assert re.search(r"line \d", str(error))


def test_real_files_match_their_index(matrices):
    with (matrices / "index.tsv").open() as index:
        for row in csv.DictReader(index, delimiter="\t"):
            matrix = read_matrix(matrices / row["file"])
            rank = matrix.shape[1] - Code.from_checks(matrix).message_bits
            expected = [int(row[name]) for name in ("checks", "bits", "ones", "gf2_rank")]
            assert [*matrix.shape, matrix.nnz, rank] == expected, row["file"]


def test_a_long_file_reads_back_and_names_a_late_line(tmp_path):
    matrix = scipy.sparse.random_array((5000, 10_000), density=6e-4, rng=0, format="csr") != 0
    write_matrix(tmp_path / "long", matrix)
    assert not (read_matrix(tmp_path / "long") != matrix).nnz
    lines = (tmp_path / "long").read_text().splitlines()
    lines[12_344] += "x"
    (tmp_path / "long").write_text("\n".join(lines))
    with pytest.raises(InputError, match="line 12345: expected a whole number"):
        read_matrix(tmp_path / "long")
