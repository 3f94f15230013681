"""The image for a configuration. The `lessico` command builds it, in a process of its own, since
ESPHome pins its dependencies and Lessico is often installed elsewhere."""

import json
import logging
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from esphome.components import esp32
from esphome.core import CORE, EsphomeError
from esphome.types import ConfigType

BUILD_OPTIONS = ("model", "language", "threshold", "wake_threshold")

_LOGGER = logging.getLogger(__name__)


def find_command() -> str | None:
    folders = [str(Path(sys.executable).parent), *os.get_exec_path()]
    return shutil.which("lessico", path=os.pathsep.join(folders))


def is_image(data: bytes) -> bool:
    """The device checks the rest, but only after it has been flashed."""
    return data[:4] == b"LXIM" and 16 <= int.from_bytes(data[8:12], "little") <= len(data)


def _run(*arguments: object) -> subprocess.CompletedProcess[str]:
    command = [find_command(), *arguments]
    ran = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8")
    if ran.returncode:
        raise EsphomeError(ran.stderr.strip())
    return ran


def _can_hold_en() -> bool:
    """Whether the weights of `en` fit in RAM, on a chip that is fast enough for them."""
    if not CORE.is_esp32:
        return True
    return "psram" in CORE.config and esp32.get_esp32_variant() in ("ESP32S3", "ESP32P4")


def _source_files(config: ConfigType, folder: Path) -> list[Path]:
    # An image needs a list, even where only its wake phrases are used.
    given = config.get("sentences") or config.get("words") or config["wake"]
    if isinstance(given, Path):
        return [given]
    if isinstance(given, dict):
        path, text = folder / "sentences.yaml", json.dumps(given, indent=1, ensure_ascii=False)
    elif "sentences" in config:
        return given
    else:
        path, text = folder / "words.txt", "".join(f"{entry}\n" for entry in given)
    path.write_text(text, encoding="utf-8")
    return [path]


def build_image(config: ConfigType) -> tuple[bytes, dict[str, Any]]:
    """With what `lessico info` says of it."""
    with TemporaryDirectory() as name:
        image = Path(name, "image.lxi")
        build = ["build", *_source_files(config, Path(name)), "-o", image]
        build += [f"--wake={phrase}" for phrase in config.get("wake", [])]
        build += [f"--{o.replace('_', '-')}={config[o]}" for o in BUILD_OPTIONS if o in config]
        built = _run(*build)
        facts = json.loads(_run("info", image, "--json").stdout)
        # Only now is the language known, since a file of sentences may choose it.
        if facts["model"] == "en" and "model" not in config and not _can_hold_en():
            built = _run(*build, "--model=en-small")
            facts = json.loads(_run("info", image, "--json").stdout)
        for warning in built.stderr.splitlines():
            _LOGGER.warning("%s", warning)
        sizes = facts["flash_bytes"], facts["ram_bytes"]
        _LOGGER.info("Lessico: model %s; %d bytes of flash, %d of RAM", facts["model"], *sizes)
        return image.read_bytes(), facts
