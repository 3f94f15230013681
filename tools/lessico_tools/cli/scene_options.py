"""--noise, --snr and --room."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from lessico_tools.analysis.scene import DEFAULT_SNR_DB, Scene
from lessico_tools.cli import options

_OPTIONS = (
    click.option("--noise", type=options.PATH, help="A recording of noise to mix in."),
    click.option(
        "--snr",
        type=options._Between(-20, 80),
        metavar="DB",
        help=f"How far the noise lies below the speech: {DEFAULT_SNR_DB:g} with --noise. "
        "Without --noise, the noise is pink.",
    ),
    click.option(
        "--room",
        type=options._Between(0, 3),
        metavar="SECONDS",
        help="Speak from 2 m away, in a room with this RT60: 0.4 furnished, 0.7 bare.",
    ),
)


def scene_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Adds the options, and gives the command all of them as `scene`."""

    @wraps(command)
    def gathered(noise: Path | None, snr: float | None, room: float | None, **given: Any) -> Any:
        return command(scene=Scene.of(noise, snr, room), **given)

    decorated: Callable[..., Any] = gathered
    for option in reversed(_OPTIONS):
        decorated = option(decorated)
    return decorated
