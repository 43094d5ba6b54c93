"""The library reference, from the docstrings of `mncodes.__all__`.

Sphinx's autodoc would read them as reStructuredText, and they are Markdown.
"""

import ast
import dataclasses
import functools
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator

from sphinx.pycode import ModuleAnalyzer

import mncodes


def library_reference() -> str:
    things = {name: getattr(mncodes, name) for name in sorted(mncodes.__all__, key=str.lower)}
    functions = [
        entry("function", name + signature(thing), described(thing))
        for name, thing in things.items()
        if not inspect.isclass(thing)
    ]
    classes = [class_entry(thing) for thing in things.values() if inspect.isclass(thing)]
    index = "\n".join(
        f"| {{py:obj}}`{name}` | {summary(thing)} |" for name, thing in things.items()
    )
    opening = described(mncodes).partition("\n\n")[2]
    parts = ["", opening, f"| name | what it is or gives |\n|---|---|\n{index}"]
    return "\n\n".join([*parts, "## Functions", *functions, "## Classes", *classes])


def class_entry(owner: type) -> str:
    # A record of several fields comes from a function, and its fields are listed below.
    if dataclasses.is_dataclass(owner):
        names = [field.name for field in dataclasses.fields(owner)]
        arguments = f"({names[0]})" if len(names) == 1 else ""
    else:
        arguments = signature(owner.__init__) if inspect.isfunction(owner.__init__) else ""
    body = "\n\n".join([described(owner), *fields(owner), *methods(owner)])
    return entry("class", owner.__name__ + arguments, body)


def fields(owner: type) -> Iterator[str]:
    """Each with the string that stands below it in the source."""
    for field in dataclasses.fields(owner) if dataclasses.is_dataclass(owner) else ():
        if not field.name.startswith("_"):
            home = next(b for b in owner.__mro__ if field.name in inspect.get_annotations(b))
            source, key = ModuleAnalyzer.for_module(home.__module__), (home.__name__, field.name)
            text = "\n".join(source.find_attr_docs().get(key, []))
            yield entry("attribute", field.name, text, f":type: {source.annotations[key]}")


def methods(owner: type) -> list[str]:
    """Constructors, then properties, then the other methods."""
    constructors, properties, others = [], [], []
    for name in dir(owner):
        member = inspect.getattr_static(owner, name)
        if name.startswith("_"):
            continue
        if isinstance(member, property | functools.cached_property):
            properties.append(entry("property", name, described(getattr(owner, name))))
        elif isinstance(member, classmethod):
            title = name + signature(member.__func__)
            constructors.append(entry("method", title, described(member.__func__), ":classmethod:"))
        elif inspect.isfunction(member) or isinstance(member, staticmethod):
            method = getattr(owner, name)
            others.append(entry("method", name + signature(method), described(method)))
    return constructors + properties + others


def signature(function: Callable) -> str:
    """With the types as the source spells them, and the defaults as their values."""
    definition = ast.parse(textwrap.dedent(inspect.getsource(function))).body[0]
    arguments, parameters = definition.args, inspect.signature(function).parameters
    arguments.args = [each for each in arguments.args if each.arg not in ("self", "cls")]

    def default(argument: ast.arg) -> ast.expr | None:
        value = parameters[argument.arg].default
        if value is inspect.Parameter.empty:
            return None
        return ast.Name("..." if callable(value) else repr(value))

    arguments.defaults = [value for value in map(default, arguments.args) if value]
    arguments.kw_defaults = list(map(default, arguments.kwonlyargs))
    returns = ast.unparse(definition.returns).strip("'")
    return f"({ast.unparse(arguments)})" + ("" if returns == "None" else f" -> {returns}")


def described(thing: object) -> str:
    """The docstring, with its examples set as code."""
    example = re.compile(r"^>>> .*(?:\n.+)*", re.MULTILINE)
    return example.sub(r"```pycon\n\g<0>\n```", inspect.getdoc(thing) or "")


def summary(thing: object) -> str:
    """The first sentence, fit for a table's cell."""
    paragraph = " ".join(described(thing).partition("\n\n")[0].split())
    return re.split(r"(?<=\.) ", paragraph)[0].replace("|", r"\|")


def entry(kind: str, title: str, body: str, option: str = "") -> str:
    fence = "`" * (5 if kind == "class" else 4)
    if kind in ("attribute", "property"):
        option = f":no-contents-entry:\n{option}"
    return f"{fence}{{py:{kind}}} {title}\n{option}\n\n{body}\n{fence}"
