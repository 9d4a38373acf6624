"""Puts the kept reports into the site. In the repository, pages link to their Markdown."""

import re
from pathlib import Path
from typing import Any

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files

ROOT = Path(__file__).resolve().parent.parent
REPORT_LINK = re.compile(r"\]\(\.\./(reports/[\w-]+/report)\.md\)")


def on_files(files: Files, config: MkDocsConfig) -> Files:
    texts = (page.content_string for page in files.documentation_pages())
    for report in {name for text in texts for name in REPORT_LINK.findall(text)}:
        path = f"{report}.html"
        files.append(File.generated(config, path, content=(ROOT / path).read_bytes()))
    return files


def on_page_markdown(markdown: str, **_: Any) -> str:
    return REPORT_LINK.sub(r"](\1.html)", markdown)
