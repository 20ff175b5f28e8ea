"""List what a program can rely on in some crates, from rustdoc's JSON.

Items are named by the paths that users write, so moving one to another private module, or to another
crate behind a re-export or an alias, changes nothing.
rustdoc has already left out private and hidden items.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from syntax import Json, Syntax, tagged

# The compiler implements these, and stable Rust cannot name them.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
# An alias may fill a struct's type parameters with these. Bounds on them are checked against this list.
NUMBERS = {"f64", "Option<f64>"}
NUMBERS_TRAITS = {"Clone", "Copy", "Debug", "Extended", "PartialEq", "RefUnwindSafe", "Send", "Sync", "Unpin", "UnwindSafe"}


class Key(NamedTuple):
    """Identifies an item among several crates."""

    crate: str
    id: int


class Api:
    """The public items of the `promised` crates. `crates` also holds any that they re-export from."""

    def __init__(self, crates: dict[str, Json], promised: list[str]) -> None:
        self.crates = crates
        self.defined = {
            (tuple(summary["path"]), summary["kind"]): Key(name, int(number))
            for name, crate in crates.items()
            for number, summary in crate["paths"].items()
            if summary["crate_id"] == 0
        }
        self.aliases: set[str] = set()
        self.public = [each for name in promised for each in self.walk(Key(name, crates[name]["root"]), name)]
        # An item with several paths is called by the one in its own crate, where it has one there.
        self.names: dict[Key, str] = {}
        for path, key in sorted(self.public, key=lambda each: (not each[0].startswith(f"{each[1].crate}::"), each[0])):
            self.names.setdefault(key, path)

    def facts(self) -> set[str]:
        """Every fact, each beginning with the path of its item."""
        return self.aliases | {fact for path, key in self.public for fact in self.describe(path, key, self.syntax(key.crate))}

    def renamed(self, fact: str) -> str:
        """A released fact, with each type that it mentions called by today's name for the same type."""
        keys = dict(self.public)

        def today(path: re.Match[str]) -> str:
            if not (key := keys.get(path[0])):
                return path[0]
            alias = self.item(key)["inner"].get("type_alias")
            return self.syntax(key.crate).type(alias["type"]) if alias else self.names[key]

        # serde's derive may add a bound on the type itself, which restricts no caller.
        fact = re.sub(r"impl<where (\S+): Default> (\w+ for \1)$", r"impl \2", fact)
        return re.sub(r"(?<!^)\bnhpp_\w+(::\w+)+", today, fact)

    def item(self, key: Key) -> Json:
        """The item itself."""
        return self.crates[key.crate]["index"][str(key.id)]

    def resolve(self, crate: str, number: int) -> Key | None:
        """Where an item that `crate` mentions is defined, if that is in the workspace."""
        if (local := self.crates[crate]["index"].get(str(number))) and local["crate_id"] == 0:
            return Key(crate, number)
        summary = self.crates[crate]["paths"].get(str(number))
        return self.defined.get((tuple(summary["path"]), summary["kind"])) if summary else None

    def walk(self, module: Key, prefix: str) -> Iterator[tuple[str, Key]]:
        """Each public path in a module with its item, following re-exports."""
        for number in self.item(module)["inner"]["module"]["items"]:
            key = Key(module.crate, number)
            name, use = self.item(key)["name"], self.item(key)["inner"].get("use")
            if use:
                name, target = use["name"], self.resolve(module.crate, use["id"])
                if target and use["is_glob"]:
                    yield from self.walk(target, prefix)
                    continue
                # A whole crate has its own facts, and a foreign item none that are ours.
                if not target or target.id == self.crates[target.crate]["root"]:
                    self.aliases.add(f"{prefix}::{name} is {use['source']}")
                    continue
                key = target
            if "module" in self.item(key)["inner"]:
                yield from self.walk(key, f"{prefix}::{name}")
            else:
                yield f"{prefix}::{name}", key

    def syntax(self, crate: str) -> Syntax:
        """A writer that calls each of our types by a public path, and any other by its name alone."""

        def name_of(path: Json) -> str:
            if (key := self.resolve(crate, path["id"])) and key in self.names:
                return self.names[key]
            # The standard library moves its items between private modules from release to release.
            summary = self.crates[crate]["paths"].get(str(path["id"]))
            return str(summary["path"][-1] if summary else path["path"].split("::")[-1])

        return Syntax(name_of)

    def describe(self, path: str, key: Key, syntax: Syntax) -> Iterator[str]:
        """The facts about one item, or one member of a type or a trait."""
        tag, inner = tagged(self.item(key)["inner"])
        match tag:
            case "function":
                marks = "".join(f"{mark} " for mark in ("unsafe", "async") if inner["header"][f"is_{mark}"])
                yield f"{path}: {marks}fn{syntax.generics(inner['generics'])}{syntax.signature(inner['sig'])}"
                if inner["header"]["is_const"]:
                    yield f"{path} is const"
            case "constant" | "assoc_const" | "static":
                yield f"{path}: {tag.removeprefix('assoc_')} {syntax.type(inner['type'])}"
            case "type_alias" if facts := list(self.of_alias(path, key, syntax)):
                yield from facts
            case "type_alias" | "assoc_type":
                yield f"{path}: type" + (f" = {syntax.type(inner['type'])}" if inner["type"] else "")
            case "struct" | "enum":
                yield f"{path}: {tag}{syntax.generics(inner['generics'], lifetimes=True)}"
                yield from (self.of_fields if tag == "struct" else self.of_variants)(path, key, syntax)
                for number in inner["impls"]:
                    yield from self.of_impl(path, Key(key.crate, number), syntax)
            case "trait":
                yield from self.of_trait(path, key, syntax)
            case "macro":
                yield f"{path}: macro"
            case _:
                raise ValueError(f"{path} is a {tag}, which this check does not know")

    def of_alias(self, path: str, key: Key, syntax: Syntax) -> Iterator[str]:
        """An alias of one of our structs has that struct's facts, as if it were a struct of its own."""
        alias = self.item(key)["inner"]["type_alias"]
        tag, named = tagged(alias["type"])
        target = self.resolve(key.crate, named["id"]) if tag == "resolved_path" else None
        struct = self.item(target)["inner"].get("struct") if target else None
        if not target or not struct or alias["generics"]["params"]:
            return
        given = [syntax.argument(each) for each in (named["args"] or {}).get("angle_bracketed", {}).get("args", [])]
        parameters = [parameter["name"] for parameter in struct["generics"]["params"]]
        if len(given) != len(parameters) or not set(given) <= NUMBERS:
            return
        syntax = replace(self.syntax(target.crate), arguments=dict(zip(parameters, given, strict=True)))
        yield f"{path}: struct"
        yield from self.of_fields(path, target, syntax)
        for number in struct["impls"]:
            yield from self.of_impl(path, Key(target.crate, number), syntax, alias=self.names[key])

    def is_exhaustive(self, key: Key) -> bool:
        """Whether the item lacks `#[non_exhaustive]`."""
        return "non_exhaustive" not in self.item(key)["attrs"]

    def of_fields(self, path: str, key: Key, syntax: Syntax) -> Iterator[str]:
        """A struct's or a variant's public fields, and whether a literal or a pattern can list them all."""
        form, content = tagged(tagged(self.item(key)["inner"])[1]["kind"])
        if form == "tuple":
            numbers, has_private = [number for number in content if number is not None], None in content
        else:
            numbers, has_private = (content["fields"], content["has_stripped_fields"]) if content else ([], False)
        fields = [self.item(Key(key.crate, number)) for number in numbers]
        for field in fields:
            yield f"{path}.{field['name']}: {syntax.type(field['inner']['struct_field'])}"
        if self.is_exhaustive(key) and not has_private:
            names = ", ".join(sorted(field["name"] for field in fields))
            literal = f"({names})" if form == "tuple" else f"{{{names}}}" if content else "its name"
            yield f"{path} can be built from {literal}"

    def of_variants(self, path: str, key: Key, syntax: Syntax) -> Iterator[str]:
        """An enum's variants, their numbers if `as` can give them, and whether a match can list them all."""
        inner = self.item(key)["inner"]["enum"]
        keys = [Key(key.crate, number) for number in inner["variants"]]
        variants = [self.item(each) for each in keys]
        can_be_cast = all(variant["inner"]["variant"]["kind"] == "plain" for variant in variants)
        number = -1
        for each, variant in zip(keys, variants, strict=True):
            stated = variant["inner"]["variant"]["discriminant"]
            number = int(stated["value"]) if stated else number + 1
            yield f"{path}::{variant['name']}: variant" + f" = {number}" * can_be_cast
            yield from self.of_fields(f"{path}::{variant['name']}", each, syntax)
        if self.is_exhaustive(key) and not inner["has_stripped_variants"]:
            yield f"{path} is one of {', '.join(sorted(variant['name'] for variant in variants))}"

    def of_impl(self, path: str, key: Key, syntax: Syntax, alias: str = "") -> Iterator[str]:
        """A type's own methods and constants, or a trait that it implements, such as `Send`."""
        block = self.item(key)["inner"]["impl"]
        if block["blanket_impl"] or block["is_negative"]:
            return
        syntax = replace(syntax, self_type=alias or syntax.type(block["for"]))
        generics, members = syntax.generics(block["generics"]), [Key(key.crate, each) for each in block["items"]]
        if alias and syntax.arguments:
            bounds = set(re.findall(r"\b[A-Z]\w+", generics)) - {"Option"}
            # A block for one instance of the struct, such as `impl Estimate<f64>`, may be for another.
            if not generics or not bounds <= NUMBERS_TRAITS:
                return
            generics = ""
        if block["trait"]:
            if (trait := syntax.path(block["trait"])) in UNSTABLE_TRAITS:
                return
            path = f"{path}: impl{generics} {trait} for {syntax.self_type}"
            yield path
            # The trait decides the methods' signatures, but not the associated types.
            members = [member for member in members if "assoc_type" in self.item(member)["inner"]]
        else:
            path += generics
        for member in members:
            yield from self.describe(f"{path}::{self.item(member)['name']}", member, syntax)

    def of_trait(self, path: str, key: Key, syntax: Syntax) -> Iterator[str]:
        """A trait's bounds and members, and which of them a user's own type has to supply."""
        inner = self.item(key)["inner"]["trait"]
        yield f"{path}: trait{syntax.generics(inner['generics'], lifetimes=True)}: {syntax.bounds(inner['bounds'])}"
        if inner["is_dyn_compatible"]:
            yield f"{path} is dyn compatible"
        required = []
        for number in inner["items"]:
            member = self.item(Key(key.crate, number))
            yield from self.describe(f"{path}::{member['name']}", Key(key.crate, number), syntax)
            tag, content = tagged(member["inner"])
            if not content[{"function": "has_body", "assoc_const": "value", "assoc_type": "type"}[tag]]:
                required.append(member["name"])
        is_sealed = "Sealed" in syntax.bounds(inner["bounds"]).split(" + ")
        if not is_sealed:
            yield f"{path} requires only {', '.join(sorted(required))}"
