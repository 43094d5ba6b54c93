import pytest
from oracles import ROOT

from mncodes.basics.fingerprint import behaviours_of, parse

TEXT = "LIMIT = 1\ndef f(x):\n    if x:\n        g('a')\n    return [x, 1]\n"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LIMIT = 1", '"""Head."""\nLIMIT = 1  # one\n"""Its reason."""'),
        ("    if x:", '    """What it returns."""\n\n    if (x):'),
        ("[x, 1]", "[\n x,\n 0x1,\n]"),
        ("'a'", '"a"'),
    ],
)
def test_comments_docstrings_and_layout_do_not_count(old, new):
    assert parse(TEXT.replace(old, new)).behaviour == parse(TEXT).behaviour


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("LIMIT = 1", "LIMIT = 1.0"),
        ("LIMIT = 1", "LIMIT = True"),
        ("LIMIT = 1", "LIMIT = '1'"),
        ("'a'", "'a '"),
        ("    return", "        return"),
        ("[x, 1]", "(x, 1)"),
        ("[x, 1]", "[1, x]"),
        ("if x", "if not x"),
    ],
)
def test_anything_else_does(old, new):
    assert parse(TEXT.replace(old, new)).behaviour != parse(TEXT).behaviour


@pytest.mark.parametrize(
    "line",
    [
        "from mncodes.tap.bethe import log_partition",
        "from mncodes.tap import bethe",
        "import mncodes.tap.bethe",
        "from .bethe import log_partition",
        "from . import bethe",
        "from ..tap.decoder import Decoder",
        "import mncodes as mn",
        "from mncodes import Decoder",
        "import mncodes.channels; mncodes.Decoder",
        "def later():\n    from mncodes.tap.decoder import Decoder",
    ],
)
def test_every_form_of_import_is_followed(line):
    assert "mncodes/tap/bethe.py" in behaviours_of(parse(line, ROOT / "src/mncodes/tap"))


def test_nothing_else_is():
    line = "from mncodes.channels import Erasure  # from mncodes.tap import bethe"
    assert "mncodes/tap/bethe.py" not in behaviours_of(parse(line))
