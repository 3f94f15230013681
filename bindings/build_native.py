"""The cffi build of lessico_core._native. Paths are relative to the project's root."""

import re
import sys
from pathlib import Path

from cffi import FFI

CORE = Path("c_core/src")
NATIVE = Path("bindings/lessico_core/native")
HEADERS = [
    CORE / "lessico.h",
    CORE / "confidence" / "lx_features.h",
    NATIVE / "host.h",
    NATIVE / "training" / "training.h",
]
CONSTANTS = ["LX_BANDS", "LX_MAX_CEPSTRA"]


def declarations(header: Path) -> str:
    """A header as cffi can read it: C++ guards and all directives but integer constants gone."""
    text = re.sub(r"#ifdef __cplusplus.*?#endif", "", header.read_text("utf-8"), flags=re.DOTALL)
    return re.sub(r"^#(?!define \w+ +\d+\b).*", "", text, flags=re.MULTILINE)


def files(pattern: str) -> list[str]:
    return sorted(path.as_posix() for folder in (CORE, NATIVE) for path in folder.rglob(pattern))


ffi = FFI()
for header in HEADERS:
    ffi.cdef(declarations(header))
ffi.cdef("".join(f"#define {name} ...\n" for name in CONSTANTS))
ffi.set_source(
    "lessico_core._native",
    '#include "host.h"\n#include "training/training.h"',
    sources=files("*.c"),
    depends=files("*.h"),
    include_dirs=[str(CORE), str(NATIVE)],
    extra_compile_args=["/std:c11", "/utf-8"] if sys.platform == "win32" else ["-O3", "-g0"],
)
