"""YAML read as plain text, so that the schema decides what is a number.

YAML's own guesses mislead: it reads 1e4 as a string, 010 as eight and a run named no as false,
and lets the last of two equal keys win.
"""

from collections.abc import Mapping
from typing import Any

import yaml

from mncodes.basics.errors import InputError, blaming
from mncodes.formats.files import StrPath, decode_text, read_bytes

NOTHING = (None, "", "~", "null", "Null", "NULL")
"""The ways in which YAML leaves a value out."""

_MAX_BYTES = 2**21
_MAX_VALUES = 120_000
"""Room for the largest base of a protograph, and the settings around it."""
_MAX_DEPTH = 20


class Allowance:
    """Counts settings as they are met, and refuses too many. An alias counts at each use."""

    def __init__(self) -> None:
        self._values = self._characters = 0

    def count(self, value: object = None, depth: int = 0) -> None:
        """One key, value, list or group, without what it holds."""
        self._values += 1
        self._characters += len(value) if isinstance(value, str) else 0
        if self._values > _MAX_VALUES:
            raise InputError(f"exceeds the limit of {_MAX_VALUES:,} values")
        if self._characters > _MAX_BYTES:
            raise InputError(f"exceeds the limit of {_MAX_BYTES:,} characters")
        if depth > _MAX_DEPTH:
            raise InputError(f"exceeds the limit of {_MAX_DEPTH} levels of lists and groups")

    def admit(self, settings: Any, depth: int = 0) -> Any:
        """The settings, once all that they hold is counted."""
        self.count(settings, depth)
        if isinstance(settings, Mapping):
            for key, value in settings.items():
                self.count(key)
                self.admit(value, depth + 1)
        elif isinstance(settings, list):
            for value in settings:
                self.admit(value, depth + 1)
        return settings


class _Loader(yaml.BaseLoader):
    """Stops early in a long text. The faster CBaseLoader would refuse `{base:[[3, 3]]}`."""

    def __init__(self, text: str) -> None:
        super().__init__(text)
        self._allowance = Allowance()

    def compose_node(self, parent: yaml.Node | None, index: int) -> yaml.Node | None:
        self._allowance.count(depth=len(self.indents) + self.flow_level)
        start, node = self.peek_event().start_mark, super().compose_node(parent, index)
        if node and node.end_mark is None:
            raise yaml.MarkedYAMLError(problem="an alias names what holds it", problem_mark=start)
        return node


def read_yaml(path: StrPath) -> Any:
    return parse_yaml(decode_text(read_bytes(path, _MAX_BYTES)), str(path))


def parse_yaml(text: str, origin: str) -> Any:
    """Nested dicts and lists of strings. Messages name the text's `origin`."""
    with blaming(origin):
        try:
            # Settings pasted from a web page are indented with no-break spaces.
            root = yaml.compose(text.replace("\xa0", " "), Loader=_Loader)
            return _plain(root, (), Allowance()) if root else {}
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else "?"
            raise InputError(f"line {line}: not valid YAML: {error.problem}") from None
        except InputError:
            raise
        except (yaml.YAMLError, ValueError, OverflowError) as error:  # as for "\UFFFFFFFF"
            raise InputError(f"not valid YAML: {str(error).splitlines()[0]}") from None


def _plain(node: yaml.Node, keys: tuple[str, ...], allowance: Allowance, depth: int = 0) -> Any:
    """The node's content, with aliases written out. `keys` lead to it."""
    allowance.count(node.value, depth)
    if isinstance(node, yaml.ScalarNode):
        return node.value
    if isinstance(node, yaml.SequenceNode):
        return [_plain(item, keys, allowance, depth + 1) for item in node.value]
    own: dict[str, Any] = {}
    for key_node, value in node.value:
        key, line = _plain(key_node, keys, allowance, depth + 1), key_node.start_mark.line + 1
        if not isinstance(key, str):
            raise InputError(f"line {line}: a list or a group cannot be a key")
        if key in own:
            raise InputError(f"line {line}: {'.'.join([*keys, key])}: duplicate key")
        own[key] = _plain(value, (*keys, key), allowance, depth + 1)
    # A group's own keys win over those that `<<` merges in, and an earlier group over a later.
    given = own.pop("<<", [])
    merged: dict[str, Any] = {}
    for group in reversed(given if isinstance(given, list) else [given]):
        if not isinstance(group, dict):
            raise InputError(f"{'.'.join([*keys, '<<'])}: must be a group, or a list of groups")
        merged |= group
    return merged | own
