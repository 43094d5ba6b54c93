"""Files of named variables: MATLAB's, Octave's and numpy's."""

import multiprocessing
import os
import signal
import sys

import numpy as np
import pytest
import scipy.io
import scipy.sparse

import mncodes as mn

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

H = np.array([[1, 0, 1, 1, 0], [0, 1, 1, 0, 1]])
G = np.ones((3, 5), int)
SHIFTS = np.array([[2, -1, 4, 0], [1, 3, -1, 0]])


def record(name, kind, body):
    return f"# name: {name}\n# type: {kind}\n{body}\n\n\n"


def dense(name, matrix, kind="matrix"):
    rows = "\n".join(" " + " ".join(map(str, row)) for row in matrix)
    return record(name, kind, f"# rows: {len(matrix)}\n# columns: {len(matrix[0])}\n{rows}")


def by_columns(name, array, kind):
    numbers = "\n".join(map(str, array.ravel("F")))
    return record(
        name, kind, f"# ndims: {array.ndim}\n {' '.join(map(str, array.shape))}\n{numbers}"
    )


def sparse(kind):
    entries = "\n".join(f"{row} {column} 1" for column, row in np.argwhere(H.T) + 1)
    return record("H", kind, f"# nnz: 6\n# rows: 2\n# columns: 5\n{entries}")


def struct(name, *fields):
    headers = f"# ndims: 2\n 1 1\n# length: {len(fields)}\n"
    return record(name, "scalar struct", headers + "".join(fields))


def cell(name, *matrices):
    members = "".join(dense("<cell-element>", matrix) for matrix in matrices)
    return record(name, "cell", f"# rows: 1\n# columns: {len(matrices)}\n{members}")


def objects(*items):
    array = np.empty(len(items), object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def read(path, **options):
    return mn.read_matrix(path, **options).toarray().tolist()


@pytest.fixture
def octave(tmp_path):
    def octave(*records):
        (tmp_path / "code").write_text("# Created by Octave 9.1.0\n" + "".join(records))
        return tmp_path / "code"

    return octave


@pytest.fixture
def mat(tmp_path):
    def mat(variables, **options):
        scipy.io.savemat(tmp_path / "code.mat", variables, **options)
        return tmp_path / "code.mat"

    return mat


@pytest.mark.parametrize(
    "text",
    [
        dense("H", H),
        dense("H", H, "global matrix"),
        by_columns("H", H, "bool matrix"),
        by_columns("H", H, "uint8 matrix"),
        sparse("sparse matrix"),
        sparse("sparse bool matrix"),
        cell("H", H),
        struct("code", cell("old", G, G), struct("inner", dense("H", H))),
    ],
)
def test_octave_text(octave, text):
    title = record("title", "string", "# elements: 1\n# length: 5\n[1 2]")
    path = octave(title, text, record("n", "scalar", "5"), dense("G", G))
    assert read(path) == H.tolist()
    assert read(path, variable="G") == G.tolist()


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (cell("H", H, H), "H is a cell of 2"),
        (
            by_columns("H", np.ones((2, 2, 2)), "matrix"),
            r"H is an array of float64 and shape \(2, 2, 2\)",
        ),
        (dense("H", [["(1,0)", "(0,1)"]], "complex matrix"), "H is .*complex"),
        (dense("H", H).replace("rows: 2", "rows: 3"), "the numbers of H do not fit its header"),
        (sparse("sparse matrix").replace("2 5 1", "2 6 1"), "the numbers of H do not fit"),
        (struct("code", dense("H", H)).replace("length: 1", "length: 2"), "ends inside code"),
    ],
)
def test_octave_text_with_an_unusable_h(octave, text, cause):
    with pytest.raises(mn.InputError, match=cause):
        read(octave(dense("G", G), text))


@pytest.mark.parametrize("matrix", [H * 1.0, scipy.sparse.csc_array(H * 1.0)])
def test_version_4(mat, matrix):
    assert read(mat({"G": G, "H": matrix}, format="4")) == H.tolist()


@pytest.mark.parametrize(
    "unusable", [objects(H), np.stack([H, H]), H * 1j, "text", 3, np.zeros((0, 0)), {"n": 5}]
)
def test_an_unusable_h_is_never_replaced(mat, tmp_path, unusable):
    np.savez(tmp_path / "code.npz", G=G, H=unusable)
    in_struct = {"code": {"G": G, "H": unusable}}
    with pytest.raises(mn.InputError, match=r"code\.H(\.n)? is "):
        read(mat(in_struct))
    for path in (tmp_path / "code.npz", mat({"G": G, "H": unusable})):
        with pytest.raises(mn.InputError, match=r": H(\.n)? is "):
            read(path)
        assert read(path, variable="G") == G.tolist()


def test_h_in_an_array_of_structs_is_never_replaced(mat):
    codes = np.array([(H,), (H,)], [("H", object)])
    with pytest.raises(mn.InputError, match=r"codes\.H is a field of an array of structs"):
        read(mat({"G": G, "codes": codes}))


@pytest.mark.parametrize(
    ("variables", "doubt"),
    [
        ({"G": G}, "generator.*--variable G"),
        ({"A": G, "checks": objects(H)}, "--variable.* from A"),
    ],
)
def test_the_only_matrix_must_be_named_if_it_may_not_be_the_checks(mat, variables, doubt):
    with pytest.raises(mn.InputError, match=doubt):
        read(mat(variables))
    assert read(mat(variables), variable=next(iter(variables))) == G.tolist()


def test_g_in_brackets_must_be_named_too(tmp_path):
    (tmp_path / "code").write_text(f"G = {H.tolist()}")
    with pytest.raises(mn.InputError, match="--variable G"):
        read(tmp_path / "code")
    assert read(tmp_path / "code", variable="G") == H.tolist()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces a limit of memory")
def test_a_tiny_file_cannot_declare_a_huge_cell(mat):
    path = mat({"H": H, "c": objects(1, 2, 3)})
    sizes = np.array([[1, 3], [20_000, 20_000]], "<i4")
    path.write_bytes(path.read_bytes().replace(sizes[0].tobytes(), sizes[1].tobytes()))
    with pytest.raises(mn.InputError, match="declares far more than it holds"):
        read(path)


class MakesAFolderWhenLoaded:
    def __init__(self, path):
        self.path = str(path)

    def __reduce__(self):
        return os.mkdir, (self.path,)


def test_objects_beside_h_are_not_loaded(tmp_path):
    np.savez(tmp_path / "code.npz", H=H, meta=objects(MakesAFolderWhenLoaded(tmp_path / "loaded")))
    assert read(tmp_path / "code.npz") == H.tolist()
    assert not (tmp_path / "loaded").exists()


def test_shifts_in_arrays(mat, octave, tmp_path):
    np.savetxt(tmp_path / "shifts.txt", SHIFTS)
    np.save(tmp_path / "shifts.npy", SHIFTS.astype(np.int8))
    np.savez(tmp_path / "shifts.npz", P=SHIFTS, Z=500)
    expected = read(tmp_path / "shifts.txt", lifting=500)
    assert np.sum(expected) == 3000
    arrays = [tmp_path / "shifts.npy", tmp_path / "shifts.npz", mat({"P": SHIFTS, "Z": 500})]
    for path in [*arrays, octave(dense("P", SHIFTS))]:
        assert read(path, lifting=500) == expected
        with pytest.raises(mn.InputError, match="give the block size as lifting"):
            read(path)
    with pytest.raises(mn.InputError, match="the file gives a block size of 500"):
        read(arrays[-1], lifting=6)
    assert np.sum(read(arrays[-1], lifting=6, format="shifts")) == 36


def test_sparse_shifts_cannot_show_a_shift_of_zero(mat):
    with pytest.raises(mn.InputError, match="cannot tell shift 0 from an empty block"):
        read(mat({"P": scipy.sparse.csc_array(SHIFTS + 1.0)}), lifting=6)


def test_a_daemon_reads_matlab_files(mat):
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(read, [mat({"H": H})]) == H.tolist()


def test_a_crash_of_the_reader_is_a_refusal_in_a_daemon_too(mat, monkeypatch):
    path = mat({"H": H})
    monkeypatch.setattr(scipy.io, "loadmat", lambda _: signal.raise_signal(signal.SIGKILL))
    with pytest.raises(mn.InputError, match="its reader crashed"):
        read(path)
    with (
        multiprocessing.get_context("fork").Pool(1) as pool,
        pytest.raises(mn.InputError, match="its reader crashed"),
    ):
        pool.apply_async(read, [path]).get(timeout=60)
