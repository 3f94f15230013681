import shutil
from pathlib import Path

from setuptools import setup
from setuptools.command.build_py import build_py


class BuildWithSources(build_py):
    """An installed package needs the Picos' firmware, and the sources for the other boards'."""

    def run(self) -> None:
        super().run()
        if not self.editable_mode:
            target = Path(self.build_lib, "lessico_tools", "sources")
            shutil.rmtree(target, ignore_errors=True)
            for folder in ("c_core/src", "firmware"):
                ignored = shutil.ignore_patterns(".pio", "platform*", "esphome")
                shutil.copytree(folder, target / folder, ignore=ignored)


setup(cffi_modules=["bindings/build_native.py:ffi"], cmdclass={"build_py": BuildWithSources})
