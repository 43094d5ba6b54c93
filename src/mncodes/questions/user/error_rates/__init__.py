"""How often do the user's own codes fail, against the noise?"""

import hashlib

from mncodes.basics.errors import InputError, blaming
from mncodes.channels import channel_named
from mncodes.ensemble.spelling import code_in, code_name, ensemble_in
from mncodes.formats.files import read_bytes
from mncodes.formats.paths import SIGNS, name_of_file, plain_path
from mncodes.questions.toolkit.declaration import Config, Figure, Question, Table, keys

_LONGEST_NAME = 160
"""In bytes. A file's name may have 255, and those of a point add its bias, channel and noise."""


def sources_in(ensembles: list[Config], matrices: list[Config]) -> dict[str, Config]:
    """Each code by a name of its own. A file's hash has its jobs rerun when it changes."""
    named = [(code_name(code_in(entry)), entry) for entry in ensembles]
    for entry in matrices:
        file = plain_path(entry["file"])  # a note in a table may open with it
        found = {"file": file, "sha256": hashlib.sha256(read_bytes(file)).hexdigest()}
        named.append((entry.get("name") or _default_name(file), entry | found))
    sources: dict[str, Config] = {}
    for name, entry in named:
        bias = f"_bias{entry['bias']}" if entry.get("bias", 0.5) != 0.5 else ""
        source = entry | {"label": name + bias, "channel": entry.get("channel", "bsc")}
        if sources.setdefault(f"{source['label']}_{source['channel']}", source) != source:
            raise InputError(f"two codes are called {name}; give one another `name`")
    return sources


def _default_name(file: str) -> str:
    """The name of a matrix that is given none, fit for a table's cell and for a result's path."""
    name = "".join(c if c.isalnum() or c in ".-" else "_" for c in name_of_file(file))
    if name.startswith(SIGNS):
        raise InputError(f"{file}: a spreadsheet would compute the name {name}; give it a `name`")
    if len(name.encode()) > _LONGEST_NAME:
        raise InputError(f"{file}: its name is over {_LONGEST_NAME} bytes long; give it a `name`")
    return name


def limits_of(ensembles: list[Config], matrices: list[Config]) -> dict[str, Config]:
    return {name: {"source": source} for name, source in sources_in(ensembles, matrices).items()}


def points_of(
    ensembles: list[Config], matrices: list[Config], lengths: list[int], **levels: list[float]
) -> dict[str, Config]:
    return {
        f"{name}_N{N}_{unit}{level}": {"source": source, "N": N, unit: level}
        for name, source in sources_in(ensembles, matrices).items()
        for N in ([0] if "file" in source else lengths)
        for unit in ["ebn0" if source["channel"] == "awgn" and levels["ebn0"] else "noise"]
        for level in levels[unit]
    }


def is_wanted(config: Config) -> bool:
    return bool(config["error_rates"]["noise"] or config["error_rates"]["ebn0"])


def require(config: Config) -> None:
    asked = config["error_rates"]
    with blaming("error_rates"):
        sources = sources_in(config["ensembles"], asked["matrices"]) if is_wanted(config) else {}
        if (is_wanted(config) or asked["matrices"]) and not sources:
            raise InputError("needs noise or ebn0, and ensembles or matrices")
        for name, source in sources.items():
            with blaming(name):
                if source["channel"] != "awgn" or not asked["ebn0"]:
                    _require_noise(source["channel"], asked["noise"])
                for N in [] if "file" in source else asked["lengths"]:
                    ensemble_in(source).require_length(N)


def _require_noise(channel: str, levels: list[float]) -> None:
    if not levels:
        raise InputError("ebn0 serves only codes with `channel: awgn`; give that, or noise")
    for level in levels:
        channel_named(channel)(level)


_CODES = ["ensembles", "error_rates.matrices"]

RATES = Table(
    "error_rates",
    settings=keys("error_rates", "frames", "frame_errors", "frames_per_job", "construction"),
    parts=points_of,
    split_by=[*_CODES, *keys("error_rates", "lengths", "noise", "ebn0")],
    has_own_rule=True,
)
LIMITS = Table("error_rates_limits", module="limits", parts=limits_of, split_by=_CODES)
FIGURE = Figure("error_rates", {"rates": RATES.name, "limits": LIMITS.name})
QUESTION = Question(__name__, "study", [RATES, LIMITS, FIGURE], require, is_wanted)
