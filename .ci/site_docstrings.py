"""Turns the package's docstrings, which are plain text for `help`, into Markdown for the site."""

import re
from typing import Any

import griffe

KEYWORDS = re.compile(r"^(\w+(?:, \w+)*): ", re.M)


def markdown(paragraph: str) -> str:
    if paragraph.startswith(">>>"):
        return f"```pycon\n{paragraph}\n```"
    # Such as "runs, evals: the budget", where each further line is indented.
    if KEYWORDS.match(paragraph):
        return KEYWORDS.sub(r"- **\1**: ", paragraph)
    return paragraph


class PlainDocstrings(griffe.Extension):
    def on_instance(self, *, obj: griffe.Object, **_: Any) -> None:
        if obj.docstring:
            obj.docstring.value = "\n\n".join(map(markdown, obj.docstring.value.split("\n\n")))

    def on_module_members(self, *, mod: griffe.Module, **_: Any) -> None:
        """The page shows the package in several parts, and introduces it in its own words."""
        mod.docstring = None

    def on_class_members(self, *, cls: griffe.Class, **_: Any) -> None:
        """A field has no docstring of its own, so its class names it."""
        fields = [f"`{name}`" for name in cls.attributes if not name.startswith("_")]
        if cls.docstring and fields:
            cls.docstring.value += f"\n\nAttributes: {', '.join(fields)}."
