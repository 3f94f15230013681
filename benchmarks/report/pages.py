"""The pages of figures. A table stands between `<!-- its-name -->` and `<!-- end -->`."""

import re
from pathlib import Path

from benchmarks.report import results
from lessico.errors import LessicoError
from lessico.files import write_bytes

DOCS = Path(__file__).parents[2] / "docs"

_PAGES = ("figures.md", "papers.md")
_BLOCK = re.compile(r"<!-- ([\w-]+) -->\n.*?<!-- end -->", re.DOTALL)


def update(docs: Path, folder: Path) -> None:
    """Writes every table of the results in `folder` to the page that has a place for it."""

    def block(place: re.Match[str]) -> str:
        return f"<!-- {place[1]} -->\n{results.load(folder, place[1]).markdown()}\n<!-- end -->"

    texts = {docs / page: (docs / page).read_text("utf-8") for page in _PAGES}
    places = {name for text in texts.values() for name in _BLOCK.findall(text)}
    stored = {path.stem for path in folder.glob("*.json")}
    if stored - places:
        raise LessicoError(f"{docs}: no place for the table {min(stored - places)!r}")
    if places - stored:
        raise LessicoError(f"{folder}: no results for the table {min(places - stored)!r}")
    for page, text in texts.items():
        write_bytes(page, _BLOCK.sub(block, text).encode())
