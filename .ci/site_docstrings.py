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
