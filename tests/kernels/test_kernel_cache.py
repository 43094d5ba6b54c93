import subprocess
import sys

import pytest
from sandbox import Sandbox

KERNEL = """
from mncodes.kernels.jit import kernel
from mncodes.toy_constant import ANSWER

@kernel
def answer():
    return ANSWER

print(answer(), len(answer.stats.cache_hits))
"""


@pytest.fixture
def ask(tmp_path):
    """Gives a toy kernel's result, and whether it came from the cache."""
    environment = Sandbox(tmp_path).environment | {"NUMBA_CACHE_DIR": str(tmp_path / "cache")}
    (tmp_path / "src/mncodes/toy.py").write_text(KERNEL)

    def ask(constant):
        (tmp_path / "src/mncodes/toy_constant.py").write_text(f"ANSWER = {constant}\n")
        command = [sys.executable, "-B", "-m", "mncodes.toy"]
        return subprocess.check_output(command, env=environment, text=True).strip()

    return ask


def test_the_cache_follows_a_constant_in_another_file(ask):
    assert [ask(1), ask(1), ask(2)] == ["1 0", "1 1", "2 0"]


def test_a_damaged_entry_is_compiled_again(ask, tmp_path):
    ask(1)
    for pattern, damage in (
        ("*.nbi", lambda data: b""),
        ("*.nbc", lambda data: data[:200] + bytes(400) + data[600:]),
    ):
        [entry] = tmp_path.rglob(pattern)
        entry.write_bytes(damage(entry.read_bytes()))
        assert ask(1) == "1 0"
    assert ask(1) == "1 1"


def test_comments_docstrings_and_layout_compile_nothing(ask, tmp_path):
    ask(1)
    reworded = KERNEL.replace("    return ANSWER", '    """Why."""\n    return (\n  ANSWER)  # so')
    (tmp_path / "src/mncodes/toy.py").write_text(f"# A heading.\n{reworded}")
    assert ask("1  # as before") == "1 1"
