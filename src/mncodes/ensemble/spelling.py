"""An ensemble as plain data, the way a config writes it.

A *code* is a dictionary of one of these forms, perhaps with a `name`:

    {K: 3, C: 6, L: 3}
    {K: 3, C: 6, L: 3, sections: 8, width: 3}              perhaps with couple_noise
    {irregular: {rows: [{K: 2, L: 2, share: 1}], columns: [{weight: 4, share: 1}]}}
    {gallager: {columns: [{weight: 3}], rows: [{weight: 6}]}}
    {gallager: {lambda: {3: 1}, rho: {6: 1}}}              shares of edges, by weight
    {protograph: {base: [[1, 2, 1]], punctured: [0]}}

An irregular column may give `unsure`, the number of its ones in rows with L = 1, and rows and
columns may give `sent`. An *entry* of the config's `ensembles` is a code that may also have a
`bias`, a `channel` and a `label`.
"""

import hashlib
import json
import warnings
from dataclasses import replace
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.ensemble import Ensemble

CodeSpec = dict[str, Any]


def ensemble_from(code: CodeSpec, bias: float = 0.5) -> Ensemble:
    """The ensemble that a code describes. Its keys choose the family.

    Every job of a study builds it anew, so it is left to the caller to warn of its `notes`.
    """
    code = {key: value for key, value in code.items() if key != "name"}
    keys = set(code)
    if keys == {"K", "C", "L"}:
        return Ensemble.regular(**code, bias=bias)
    if keys - {"couple_noise"} == {"K", "C", "L", "sections", "width"}:
        return Ensemble.coupled(**code, bias=bias)
    if keys == {"irregular"}:
        return Ensemble.irregular(**_shares_by_weight(code["irregular"]), bias=bias)
    if keys == {"gallager"}:
        return replace(_gallager(code["gallager"]), bias=bias)
    if keys == {"protograph"}:
        return Ensemble.protograph(**code["protograph"], bias=bias)
    raise InputError(
        "give K, C and L (with sections and width, and perhaps couple_noise, for a chain), or "
        f"irregular, gallager or protograph; found {', '.join(code) or 'nothing'}"
    )


def ensemble_in(entry: CodeSpec) -> Ensemble:
    """The ensemble that one entry of the config's `ensembles` describes, with its bias."""
    return ensemble_from(code_in(entry), entry.get("bias", 0.5))


def _gallager(sides: dict[str, Any]) -> Ensemble:
    """The ensemble for what stands under the key `gallager`."""
    if set(sides) == {"columns", "rows"}:
        return Ensemble.gallager(**_shares_by_weight(sides))
    if set(sides) == {"lambda", "rho"}:
        columns, rows = ({int(w): s for w, s in sides[name].items()} for name in ("lambda", "rho"))
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            return Ensemble.gallager(columns, rows, by_edges=True)
    raise InputError(
        "gallager needs columns and rows (shares of nodes), or lambda and rho (of edges)"
    )


def _shares_by_weight(family: dict[str, list[dict]]) -> dict[str, Any]:
    """A constructor's arguments, from the config's lists of kinds of row and column.

    Each list becomes {weights: share}, or just the weight if it has one kind with only a weight.
    """
    tables: dict[str, Any] = {}
    for name, kinds in family.items():
        shares = {_weights_of(kind): kind.get("share", 1) for kind in kinds}
        if len(shares) < len(kinds):
            raise InputError(f"{name} lists a weight twice")
        only_weight = kinds[0].get("weight")
        tables[name] = only_weight if list(shares) == [only_weight] else shares
    return tables


def _weights_of(kind: dict[str, int]) -> int | tuple[int, ...]:
    """The key of one kind of row or column: a weight, or a tuple such as (K, L)."""
    if "sent" in kind and "K" not in kind and "unsure" not in kind:
        raise InputError("beside `sent`, every kind of column must give its unsure ones")
    weights = tuple(kind[key] for key in ("K", "L", "weight", "unsure", "sent") if key in kind)
    return weights if len(weights) > 1 else weights[0]


def code_name(code: CodeSpec) -> str:
    """Its own `name`, or one such as "K3-C6-L3", "gallager-3-6" or its family with a hash."""
    if "name" in code:
        return code["name"]
    if "K" in code:
        name = "K{K}-C{C}-L{L}".format(**code)
        if "width" in code:
            name += "-S{sections}-w{width}".format(**code)
        if code.get("couple_noise"):
            name += "-noise"
        return name
    [(family, description)] = code.items()
    shares = _shares_by_weight(description) if "rows" in description else {}
    is_regular = shares and all(isinstance(weight, int) for weight in shares.values())
    if is_regular:
        return "{}-{columns}-{rows}".format(family, **shares)
    digest = hashlib.sha256(json.dumps(description, sort_keys=True).encode()).hexdigest()
    return f"{family}-{digest[:8]}"


def code_in(entry: CodeSpec) -> CodeSpec:
    """The code in an entry. A false `couple_noise` is dropped, so one code has one spelling."""
    return {
        key: value
        for key, value in entry.items()
        if key not in ("bias", "channel", "label") and (key, value) != ("couple_noise", False)
    }


def chain_of(entry: CodeSpec) -> CodeSpec:
    """The code of an entry's chain, without `couple_noise` or any other key."""
    return {key: entry[key] for key in ("K", "C", "L", "sections", "width")}
