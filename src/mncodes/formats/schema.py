"""Settings converted and checked by a JSON schema, with one plain message for the first fault."""

import difflib
import re
from itertools import islice
from typing import Any

from jsonschema import Draft202012Validator, ValidationError

from mncodes.basics.errors import InputError, shown, shown_limit
from mncodes.formats.typed_numbers import parse_number, parse_whole_number

Schema = dict[str, Any]

_FAULTS_WEIGHED = 100

_COMMA_HINT = "write decimals with a point, not a decimal comma"
_KINDS = {
    "integer": "a whole number",
    "number": "a number",
    "array": "a list, such as [a, b]",
    "object": "a group of `key: value` lines",
    "string": "text",
}
_BOUNDS = {
    "minimum": "at least",
    "maximum": "at most",
    "exclusiveMinimum": "above",
    "exclusiveMaximum": "below",
    "multipleOf": "a multiple of",
}


def conform(settings: dict[str, Any], schema: Schema) -> dict[str, Any]:
    converted = _convert(settings, schema)
    faults = islice(Draft202012Validator(schema).iter_errors(converted), _FAULTS_WEIGHED)
    # A misspelt key also leaves a required one missing, and explains more.
    fault = min(faults, key=lambda fault: fault.validator != "additionalProperties", default=None)
    if fault:
        raise InputError(_explain(fault))
    return converted


def _convert(value: Any, schema: Schema) -> Any:
    """Give values the types that the schema expects, and leave what cannot be converted."""
    if isinstance(value, dict):
        known = schema.get("properties", {})
        other = schema.get("additionalProperties") or {}
        return {str(key): _convert(item, known.get(key, other)) for key, item in value.items()}
    if isinstance(value, list):
        # One item too many has the list refused, and comparing all of a long one would be slow.
        items = value[: schema.get("maxItems", len(value)) + 1]
        return [_convert(item, schema.get("items", {})) for item in items]
    if isinstance(value, bool) or value is None:
        return value
    for option in schema.get("anyOf", []):
        if Draft202012Validator(option).is_valid(converted := _convert(value, option)):
            return converted
    text = str(value).strip()
    if schema.get("type") in ("integer", "number"):
        return _number(text, whole=schema["type"] == "integer")
    choices = {str(choice).lower().replace("-", "_"): choice for choice in schema.get("enum", [])}
    return choices.get(text.lower().replace("-", "_"), text)


def _number(text: str, whole: bool) -> int | float | str:
    number = parse_whole_number(text) if whole else parse_number(text)
    return text if number is None else number


def _explain(fault: ValidationError) -> str:
    key = "".join(f"[{p}]" if isinstance(p, int) else f".{p}" for p in fault.absolute_path)
    rule = str(fault.validator)
    value: Any = fault.instance
    limit: Any = fault.validator_value
    schema: Any = fault.schema
    if rule == "additionalProperties":
        known = list(schema["properties"])
        unknown = next(name for name in value if name not in known)
        return f"{key}.{unknown}: unknown key; {_suggest(unknown, known)}".lstrip(".")
    if rule == "type":
        cause = f"must be {_KINDS[limit]}, not {shown(value)}"
        if re.search(r"\d,\d", str(value)) and isinstance(value, str):
            cause += f"; {_COMMA_HINT}, and no separator of thousands"
        elif isinstance(value, str) and re.search(r"^\d{309}|\d[eE]\+?\d{3}", value):
            cause += "; numbers end at 1e308"
    elif rule == "maxItems":
        cause = f"exceeds the limit of {limit:,} entries"
    elif rule in _BOUNDS:
        cause = f"must be {_BOUNDS[rule]} {shown_limit(limit)}, not {shown(value)}"
        if value == 0 and key.endswith("]") and schema["type"] == "number":
            cause += f"; {_COMMA_HINT}"
    elif rule == "enum":
        cause = f"must be one of {', '.join(map(str, limit))}, not {shown(value)}"
    elif rule in ("pattern", "anyOf") and "description" in schema:
        cause = f"{shown(value)} is not allowed. {schema['description']}"
    elif rule == "uniqueItems":
        cause = f"lists a value twice: {shown(value)}"
        if isinstance(value, list) and value.count(0) > 1:
            cause += f"; {_COMMA_HINT}"
    else:
        cause = fault.message
    return f"{key.lstrip('.')}: {cause}" if key else cause


def _suggest(unknown: str, known: list[str]) -> str:
    if unknown.isdecimal():
        return _COMMA_HINT
    lowered = {name.lower(): name for name in known}
    close = difflib.get_close_matches(unknown.lower(), lowered, n=1)
    return (
        f"did you mean {lowered[close[0]]}?" if close else f"the keys here are {', '.join(known)}"
    )
