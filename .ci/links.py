"""Checks the links of pages outside the site, such as the README. MkDocs checks the others."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

RELATIVE_LINK = re.compile(r"\]\((?!https?:)([^)#]+)(?:#([^)]+))?\)")


def has_heading(target: Path, anchor: str) -> bool:
    built = Path("site", target.relative_to("docs")).with_suffix(".html")
    return f'id="{anchor}"' in built.read_text(encoding="utf-8")


def faults(page: Path) -> Iterator[str]:
    for name, anchor in RELATIVE_LINK.findall(page.read_text(encoding="utf-8")):
        target = page.parent / name
        if not target.exists():
            yield f"{page} links to {name}, which does not exist"
        elif anchor and not has_heading(target, anchor):
            yield f"{page} links to {name}#{anchor}, which is no heading"


if __name__ == "__main__":
    sys.exit("\n".join(fault for name in sys.argv[1:] for fault in faults(Path(name))) or None)
