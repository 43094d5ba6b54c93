"""Every format besides alist, and damaged files of each."""

import gzip
import io
import struct

import numpy as np
import pytest
import scipy.io
import scipy.sparse
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import mncodes as mn
from mncodes.formats.matrices import binary

pytestmark = pytest.mark.filterwarnings("error")

H = np.array([[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]])
SHIFTS = "1 -1 0\n2 0 1\n"
LIFTED = np.block(
    [[np.roll(np.eye(3), s, axis=1) * (s >= 0) for s in row] for row in ([1, -1, 0], [2, 0, 1])]
)


def saved(save, *arguments, **options):
    file = io.BytesIO()
    save(file, *arguments, **options)
    return file.getvalue()


FILES = {
    "from zero": b"5 2\n2 3\n1 1 2 1 1\n3 3\n0\n1\n0 1\n0\n1\n0 2 3\n1 2 4\n",
    "text": b"1 0 1 1 0\n0 1 1 0 1\n",
    "digits": b"10110\n01101",
    "csv": b"a;b;c;d;e\r\n1,0;0,0;1,0;1,0;0,0\r\n0,0;1,0;1,0;0,0;1,0\r\n;;;;\r\n",
    "floats": saved(np.savetxt, H),
    "printed": f"H = {H!r}".encode(),
    "typed in matlab": b"H = [1,0,1,1,0; 0,1,1,0,1];",
    "market": saved(scipy.io.mmwrite, scipy.sparse.coo_array(H)),
    "fortran": saved(scipy.io.mmwrite, H).replace(b"\n1", b"\n.1E+01").replace(b"\n0", b"\n0.D0"),
    "pchk with an entry twice": struct.pack("<13i", 0x5080, 2, 5, -1, 1, 3, 3, 4, -2, 2, 3, 5, 0),
    "npy": saved(np.save, H.astype(">f4")),
    "savez": saved(np.savez_compressed, G=np.eye(2), H=H),
    "sparse npz": saved(scipy.sparse.save_npz, scipy.sparse.csc_array(H)),
    "mat": saved(scipy.io.savemat, {"checks": scipy.sparse.csc_array(H * 1.0), "z": 3}),
    "struct": saved(scipy.io.savemat, {"code": {"G": np.eye(2), "H": H}}, do_compression=True),
    "pchk": struct.pack("<12i", 0x5080, 2, 5, -1, 1, 3, 4, -2, 2, 3, 5, 0),
}


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "code"

    def read(content, **options):
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return mn.read_code(path, **options)

    return read


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_matrix(read, name, pack):
    assert np.array_equal(read(pack(FILES[name])).H.toarray(), H)


def test_a_table_of_shifts_with_its_header_or_its_lifting(read):
    for code in (read(f"3 2 3\n\n{SHIFTS}"), read(SHIFTS.replace("-1", "-"), lifting=3)):
        assert np.array_equal(code.H.toarray(), LIFTED)
    assert read(f"3 2 3\n{SHIFTS}0 1 1").codeword_bits == 6
    assert read(f"3 2 3\n{SHIFTS}0 1 1", punctured=[]).codeword_bits == 9
    with pytest.raises(mn.InputError, match=r"line 2: .*WiMAX.*--format shifts-modulo"):
        read(SHIFTS, lifting=2, format="shifts")
    reduced = read("1 -1 0\n0 0 1\n", lifting=2).H.toarray()
    assert np.array_equal(read(SHIFTS, lifting=2, format="shifts-modulo").H.toarray(), reduced)


def test_a_variable_can_be_chosen(read):
    assert read(FILES["struct"], variable="G").H.shape == (2, 2)


@pytest.mark.parametrize(
    ("content", "options", "cause"),
    [
        (SHIFTS, {}, "give the block size as lifting"),
        (f"3 2 3\n{SHIFTS}", {"lifting": 4}, "line 1 may be a header, with the block size 3"),
        (f"3 2 300000000\n{SHIFTS}", {}, "exceeds the limit"),
        (SHIFTS, {"lifting": 10**8}, "exceeds the limit"),
        ("2 2 4\n1 1\n1 1\n1 1\n1 3\n2 1\n1 3\n2 1", {}, r"GF\(4\), and is not binary"),
        (saved(np.savez, A=H, B=H), {}, "choose --variable .* from A, B"),
        (FILES["market"].replace(b"1 1 1\n", b"1 1 1.5\n"), {}, "is 1.5"),
        (FILES["npy"].replace(b"(2, 5), }      ", b"(2, 5000000), }"), {}, "more than the file"),
        (FILES["npy"], {"lifting": 2}, "two readings fit.*base graph"),
        ("#N/A,1,0\n1,1,1\n", {}, "line 1: #N/A is no remark"),
        ("1,,0,1\n1,,1,1\n", {}, "line 1 has an empty cell"),
        ("1 0 1 1\n0 1 1\n", {}, "line 1: 4 numbers, where other rows have 3"),
        (b"%PDF-1.4\n\x00\xff", {}, "alist, Matrix Market"),
        (FILES["market"], {"format": "alist"}, "does not have the format alist"),
        (FILES["text"], {"format": "csv"}, "format must be one of alist, dense"),
        (FILES["text"], {"variable": "H"}, "no single matrix called H"),
        (FILES["market"].replace(b"2 5 6", b"100000000 200000000 6"), {}, "empty rows or columns"),
        ("9000000 5 4\n1 1\n1 2\n2 3\n2 4\n", {}, "empty rows or columns"),
        ("2 1 90000000\n-1 -1\n", {}, "empty rows or columns"),
        (struct.pack("<4i", 0x5080, 10**8, 10**8, 0), {}, "empty rows or columns"),
        pytest.param("0 1 " * 500_001, {}, "exceeds the limit", id="one long line"),
        pytest.param("1\n" * 1_000_001, {}, "exceeds the limit", id="many lines"),
        (b"MATLAB 7.3 MAT-file", {}, "-v7"),
    ],
)
def test_an_unknown_or_ambiguous_file_gets_a_message(read, content, options, cause):
    with pytest.raises(mn.InputError, match=cause):
        read(content, **options)


@pytest.mark.parametrize(
    "content", [gzip.compress(FILES["floats"], mtime=0), FILES["savez"], FILES["struct"]]
)
def test_a_compressed_file_is_measured_before_it_is_expanded(read, monkeypatch, content):
    monkeypatch.setattr(binary, "_LARGEST_STREAM", 100)
    monkeypatch.setattr(binary, "MAX_FILE_BYTES", 100)
    with pytest.raises(mn.InputError, match="expands beyond"):
        read(content)


@settings(max_examples=600)
@given(
    st.sampled_from(
        [
            *FILES.values(),
            f"3 2 3\n{SHIFTS}0 1 1".encode(),
            gzip.compress(FILES["text"], mtime=0),
            b"",
        ]
    ),
    st.lists(
        st.tuples(
            st.integers(0, 999),
            st.integers(0, 3),
            st.binary(max_size=3) | st.text("0129 -,;[]\n.e", max_size=4).map(str.encode),
        ),
        max_size=3,
    ),
    st.sampled_from([None, None, 2]),
)
def test_every_input_gives_a_matrix_or_an_input_error(read, content, damages, lifting):
    for place, lost, new in damages:
        place %= len(content) + 1
        content = content[:place] + new + content[place + lost :]
    try:
        assert set(read(content, lifting=lifting).B.data) <= {1}
    except mn.InputError as error:
        assert "code: " in str(error)


@settings(max_examples=150)
@given(
    arrays(bool, st.tuples(st.integers(1, 6), st.integers(1, 6))),
    st.sampled_from(["m.alist", "m.mtx", "m.npz"]),
)
def test_what_we_write_reads_back(tmp_path_factory, matrix, name):
    path = tmp_path_factory.getbasetemp() / name
    mn.write_matrix(path, matrix)
    is_tall_alist = name == "m.alist" and matrix.shape[0] > matrix.shape[1]
    assert np.array_equal(mn.read_code(path, transpose=is_tall_alist).H.toarray(), matrix)


def test_ar4ja_has_the_error_rates_of_its_punctured_form(ar4ja):
    """Of 2000 frames with those LLRs zeroed by hand, 533 and 175 failed."""
    code = mn.read_code(ar4ja)
    assert (code.H.shape, code.H.nnz, code.rate) == ((6144, 10240), 30720, 0.5)
    assert code.message_columns.tolist() == list(range(4096))
    for ebn0_db, failed in ((0.8, 533), (0.9, 175)):
        rates = mn.simulate(
            code, mn.Gaussian(10 ** (-ebn0_db / 20)), frames=400, max_iterations=100
        )
        spread = np.sqrt(failed / 2000 * (1 / 400 + 1 / 2000))
        assert rates.frame_error_rate == pytest.approx(failed / 2000, abs=3 * spread)
