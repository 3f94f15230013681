"""What bad input raises."""

import importlib
from types import ModuleType


class LessicoError(Exception):
    """Bad input or a device fault. The message is one line, and names the cause.

    Examples
    --------
    >>> import lessico
    >>> try:
    ...     lessico.Recognizer(["on"]).recognize("missing.wav")
    ... except lessico.LessicoError as error:
    ...     print(error)
    missing.wav: no such file or directory
    """


def require(module: str, extra: str, purpose: str) -> ModuleType:
    """Imports an optional dependency, or says how to install it."""
    try:
        return importlib.import_module(module)
    except ImportError:
        raise LessicoError(
            f'{purpose} needs {module}: run  pip install ".[{extra}]"  in Lessico\'s folder'
        ) from None


class LessicoWarning(UserWarning):
    """Input that was used, but may not mean what its author intended.

    Examples
    --------
    To have such input refused:

    >>> import lessico, warnings
    >>> with warnings.catch_warnings(action="error", category=lessico.LessicoWarning):
    ...     recognizer = lessico.Recognizer(["on", "off"])
    """
