"""Real ESPHome, building for its host platform with a microphone that plays files."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from lessico_tools.device import toolchain
from support import ROOT, run_checked

VENV = Path(sys.prefix, "esphome")  # of its own, since ESPHome pins what it needs
COMPONENTS, EXAMPLES = (ROOT / "firmware" / "esphome" / name for name in ("components", "examples"))
STAND_INS = Path(__file__).parent / "stand_ins"

_SECRETS = f"wifi_ssid: none\nwifi_password: password\nota_password: none\napi_key: {'A' * 42}E=\n"
_HOST_BOARD = f"""
external_components:
  - source: {COMPONENTS}
  - source: stand_ins
host:
logger:
mdns: {{disabled: true}}
microphone: {{platform: file_microphone, id: mic}}
"""
_HOST_NETWORK = """
api:
  reboot_timeout: 0s
  actions:
    - action: play
      variables: {path: string}
      then: {lambda: id(mic).play(path);}
"""


def generate(config, has_lessico=True):
    if not VENV.is_dir():
        pytest.skip(f"needs ESPHome in {VENV}, where `make test` installs it")
    path = [str(Path(sys.executable).parent)] * has_lessico + os.defpath.split(os.pathsep)
    return subprocess.run(
        [VENV / "bin" / "esphome", "compile", "--only-generate", config],
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        env=os.environ | {"PATH": os.pathsep.join(path)},
    )


def copy_examples(folder):
    shutil.copytree(EXAMPLES, folder, dirs_exist_ok=True)
    board = folder / "board.yaml"
    board.write_text(board.read_text().replace("../components", str(COMPONENTS)))
    (folder / "secrets.yaml").write_text(_SECRETS)


def copy_examples_for_host(folder):
    """ESPHome's `audio` refuses all but the ESP32. Its C++ is under the GPL, so it is copied from
    the installed package, without those guards."""
    copy_examples(folder)
    (folder / "board.yaml").write_text(_HOST_BOARD)
    (folder / "network.yaml").write_text(_HOST_NETWORK)
    audio = shutil.copytree(STAND_INS, folder / "stand_ins") / "audio"
    audio.mkdir()
    for source in VENV.glob("lib/*/site-packages/esphome/components/audio/*.*"):
        if source.stem in ("__init__", "audio", "audio_transfer_buffer"):
            text = source.read_text().replace("#ifdef USE_ESP32", "#if 1")
            text = text.replace("cv.only_on_esp32,", "").partition("async def to_code")[0]
            (audio / source.name).write_text(text)


def build_for_host(config):
    """PlatformIO would download its host platform, so the compiler is called here."""
    generated = generate(config)
    assert generated.returncode == 0, generated.stdout
    name = re.search(r"^  name: (\S+)", config.read_text(), re.MULTILINE)[1]
    build = config.parent / ".esphome" / "build" / name
    settings = (build / "platformio.ini").read_text()
    core = Path(re.search(r"Lessico=file://(.*)", settings)[1], "src")
    flags = [*re.findall(r"^ +(-(?:D|std=)\S+)", settings, re.MULTILINE), f"-I{core}"]
    flags += [f"-I{build / 'src'}", f"-I{STAND_INS / 'include'}"]
    ours = sorted(build.glob("src/esphome/components/lessico/*.cpp"))
    run_checked("c++", *flags, "-Wall", "-Werror", "-c", *ours, cwd=build)
    run_checked("cc", "-c", *toolchain.core_sources(), STAND_INS / "loopback.c", cwd=build)
    # Precompiling what every file includes saves over half of the time.
    (build / "common.h").write_text('#include "esphome/core/application.h"\n')
    run_checked("c++", *flags, "common.h", cwd=build)
    flags += ["-include", "common.h"]
    for source in sorted(set(build.glob("src/**/*.cpp")) - set(ours)):
        own = "-".join(source.relative_to(build).parts)
        run_checked("c++", *flags, "-c", source, "-o", f"{own}.o", cwd=build)
    run_checked("c++", *build.glob("*.o"), "-Wl,--wrap=bind", "-o", build / name)
    return build / name


def boot(start, program):
    device = start("stdbuf", "-oL", program, env=os.environ | {"ESPHOME_PREFDIR": program.parent})
    device.port = int(device.wait_for("listening on").rpartition(":")[2])
    return device
