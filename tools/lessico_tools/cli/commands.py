"""The table of commands. Each imports its own heavy modules late, so that all start quickly."""

import warnings
from typing import Any

import click

from lessico import LessicoError, LessicoWarning, __version__
from lessico_tools.cli import (
    checking,
    devices,
    enrolling,
    images,
    measuring,
    pronouncing,
    recognition,
    running,
    serving,
    training,
)
from lessico_tools.common.console import report, report_error

_SECTIONS: dict[str, list[click.Command]] = {
    "Recognise": [recognition.recognize, recognition.listen, serving.serve],
    "Running speech": [running.spot, running.transcribe, running.dictate],
    "Put a list on a board": [
        images.build,
        devices.flash,
        devices.monitor,
        devices.emulate,
        images.info,
    ],
    "Improve a list": [
        checking.check,
        pronouncing.pronounce,
        measuring.evaluate,
        measuring.explain,
        enrolling.enrol,
    ],
    "Make a model": [training.record, training.adapt, training.train, training.train_text],
}


class _SectionedGroup(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        for title, commands in _SECTIONS.items():
            with formatter.section(title):
                formatter.write_dl([(f"{c.name:<10}", c.get_short_help_str(66)) for c in commands])


@click.group(
    cls=_SectionedGroup,
    commands=[command for commands in _SECTIONS.values() for command in commands],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="lessico")
def lessico() -> None:
    """Type a list of words, and a microcontroller recognises them."""


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    report(f"lessico: warning: {message}")


def run(arguments: list[str] | None) -> int:
    """The exit status: 0 done, 1 bad input or a device fault, 2 bad usage, 130 Ctrl-C."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", LessicoWarning)
            warnings.showwarning = _show_warning
            return int(lessico.main(arguments, "lessico", standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        report(error.format_message())
        return 2
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "lessico"
        report_error(f"{error.format_message().rstrip('.')}; see `{command} --help`")
        return 2
    except click.Abort:
        return 130
    except (LessicoError, OSError) as error:
        report_error(error)
    except MemoryError:
        report_error("out of memory")
    return 1
