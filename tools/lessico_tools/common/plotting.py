"""Figures, drawn without a display."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from lessico.errors import LessicoError, require
from lessico.files import replacing
from lessico_tools.common.outputs import MAKER

_FORMATS = ("png", "svg", "pdf")


def check_can_plot(path: Path) -> None:
    require("matplotlib", "plot", "drawing")
    if path.suffix[1:].lower() not in _FORMATS:
        raise LessicoError(f"{path}: a picture's name must end in .{', .'.join(_FORMATS)}")


@contextmanager
def figure_saved_to(path: Path, width: float, height: float) -> Iterator[Any]:
    check_can_plot(path)
    from matplotlib.figure import Figure

    figure = Figure((width, height), dpi=100, layout="constrained")
    yield figure
    with replacing(path) as stream:
        figure.savefig(stream, format=path.suffix[1:].lower(), metadata={"Creator": MAKER})
