"""Write the types and signatures in rustdoc's JSON as Rust.

Lifetimes other than 'static and the names of arguments are left out, as callers never write them.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

Json = Any


def tagged(value: Json) -> tuple[str, Json]:
    """The variant and the content of one of rustdoc's enums."""
    if isinstance(value, str):
        return value, None
    ((tag, content),) = value.items()
    return tag, content


def angled(parts: Iterable[str]) -> str:
    """A list in angle brackets, or nothing if it is empty."""
    inside = ", ".join(part for part in parts if part)
    return f"<{inside}>" if inside else ""


def lifetime(name: str | None) -> str:
    """The one lifetime that a caller can rely on."""
    return "'static" if name == "'static" else ""


@dataclass(frozen=True)
class Syntax:
    """A writer for one crate's items."""

    name_of: Callable[[Json], str]
    """The name of the item that a path refers to."""
    self_type: str = "Self"
    arguments: Mapping[str, str] = field(default_factory=dict)
    """What the type parameters stand for, under an alias."""

    def type(self, value: Json) -> str:
        """Any type. One of a kind that is not known here is an error, never a silent pass."""
        match tagged(value):
            case "resolved_path", path:
                return self.path(path)
            case "generic", "Self":
                return self.self_type
            case "generic" | "primitive", name:
                return self.arguments.get(name, str(name))
            case "tuple", types:
                return f"({self.types(types)})"
            case "slice", element:
                return f"[{self.type(element)}]"
            case "array", array:
                return f"[{self.type(array['type'])}; {array['len']}]"
            case "borrowed_ref", reference:
                words = [lifetime(reference["lifetime"]), "mut" * reference["is_mutable"]]
                return "&" + " ".join([*filter(None, words), self.type(reference["type"])])
            case "impl_trait", bounds:
                return f"impl {self.bounds(bounds)}"
            case "dyn_trait", dynamic:
                return "dyn " + " + ".join(sorted(self.path(each["trait"]) for each in dynamic["traits"]))
            case "function_pointer", pointer:
                return f"fn{self.signature(pointer['sig'])}"
            case "qualified_path", path:
                return f"{self.type(path['self_type'])}::{path['name']}"
        raise ValueError(f"rustdoc wrote a type that this check does not know: {value}")

    def types(self, values: Iterable[Json]) -> str:
        """A list of types."""
        return ", ".join(map(self.type, values))

    def path(self, path: Json) -> str:
        """A named type or trait, with its arguments."""
        name = self.name_of(path)
        match tagged(path["args"] or "none"):
            case "parenthesized", arguments:
                return f"{name}({self.types(arguments['inputs'])}){self.output(arguments['output'])}"
            case "angle_bracketed", arguments:
                given = map(self.argument, arguments["args"])
                return name + angled([*given, *map(self.constraint, arguments["constraints"])])
        return name

    def argument(self, argument: Json) -> str:
        """A generic argument, or the right side of a constraint."""
        match tagged(argument):
            case "type", value:
                return self.type(value)
            case "lifetime", name:
                return lifetime(name)
            case _, constant:
                return str(constant["expr"])

    def constraint(self, constraint: Json) -> str:
        """`Item = T` or `Item: Trait`."""
        tag, content = tagged(constraint["binding"])
        right = f" = {self.argument(content)}" if tag == "equality" else f": {self.bounds(content)}"
        return f"{constraint['name']}{right}"

    def bounds(self, bounds: Iterable[Json]) -> str:
        """Bounds, in an order that does not depend on how they were written."""
        written = []
        for tag, bound in map(tagged, bounds):
            if tag == "trait_bound":
                written.append("?" * (bound["modifier"] == "maybe") + self.path(bound["trait"]))
            elif tag == "outlives":
                written.append(lifetime(bound))
        return " + ".join(sorted(filter(None, written)))

    def generics(self, generics: Json, lifetimes: bool = False) -> str:
        """The parameters that were written out, then any `where` clauses."""
        parts = []
        for parameter in generics["params"]:
            tag, kind = tagged(parameter["kind"])
            if tag == "lifetime":
                parts.append("'_" * lifetimes)
            elif tag == "const":
                parts.append(f"const {parameter['name']}: {self.type(kind['type'])}")
            elif not kind["is_synthetic"]:
                bounded = ": ".join(filter(None, [parameter["name"], self.bounds(kind["bounds"])]))
                parts.append(bounded + (f" = {self.type(kind['default'])}" if kind["default"] else ""))
        for tag, clause in map(tagged, generics["where_predicates"]):
            if tag == "bound_predicate":
                parts.append(f"where {self.type(clause['type'])}: {self.bounds(clause['bounds'])}")
        return angled(parts)

    def signature(self, signature: Json) -> str:
        """The arguments and the result. A receiver is marked, since it allows a method call."""
        inputs = ("self: " * (name == "self") + self.type(value) for name, value in signature["inputs"])
        return f"({', '.join(inputs)}){self.output(signature['output'])}"

    def output(self, output: Json) -> str:
        """The arrow and the result, if there is one."""
        return f" -> {self.type(output)}" if output else ""
