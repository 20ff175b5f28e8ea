"""JSON objects with attributes."""

import copy
from collections.abc import Iterator, Mapping
from typing import Any


class Record(Mapping[str, Any]):
    """A part of an answer. Its keys are those of the command's JSON, and are attributes too.

    A key that Python reserves is an item, or an attribute with an underscore: `record["lambda"]`
    or `record.lambda_`.
    """

    def __init__(self, content: dict[str, Any], sentences: Mapping[str, str] | None = None) -> None:
        self._content, self._keywords = content, sentences or {}

    def _fields(self) -> dict[str, Any]:
        return self._content

    def _sentences(self) -> Mapping[str, str]:
        """The sentences of the JSON that name the command's flags, each with keywords in their place."""
        # A record that an earlier release pickled has none.
        return getattr(self, "_keywords", {})

    def to_dict(self) -> dict[str, Any]:
        """A copy as plain dictionaries and lists: what the command writes with `--json`."""
        return copy.deepcopy(self._fields())

    def __getitem__(self, key: str) -> Any:
        return self._wrapped(self._fields()[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._fields())

    def __len__(self) -> int:
        return len(self._fields())

    def __getattr__(self, name: str) -> Any:
        # Notebooks and pickle probe for hooks, which must not set off any work.
        if name.startswith("_"):
            raise AttributeError(name)
        fields = self._attributes()
        for key in (name, name.removesuffix("_")):
            if key in fields:
                return self._wrapped(fields[key])
        raise AttributeError(f"there is no {name!r} here, but there is {', '.join(fields)}")

    def _attributes(self) -> dict[str, Any]:
        return self._fields()

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *filter(str.isidentifier, self._attributes())]

    def __repr__(self) -> str:
        return repr(dict(self))

    def _wrapped(self, value: Any) -> Any:
        if isinstance(value, dict):
            return Record(value, self._sentences())
        if isinstance(value, list):
            return [self._wrapped(item) for item in value]
        return self._sentences().get(value, value) if isinstance(value, str) else value
