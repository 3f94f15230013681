"""A peer's answers take many minutes and never change, so they are stored in the user's cache."""

import hashlib
import json
from collections.abc import Callable, Iterable
from typing import Any

from lessico.files import write_bytes
from lessico_core.arrays import Array
from lessico_tools.common.cache import cache_folder


def cached(settings: object, audio: Iterable[Array], work: Callable[[], object]) -> Any:
    """What `work` returns, as JSON gives it back. `settings` and `audio` must decide that."""
    digest = hashlib.sha256(json.dumps(settings, sort_keys=True).encode())
    for samples in audio:
        digest.update(len(samples).to_bytes(8, "little"))
        digest.update(samples.tobytes())
    path = cache_folder() / f"peer-{digest.hexdigest()[:24]}.json"
    if not path.exists():
        write_bytes(path, json.dumps(work()).encode())
    return json.loads(path.read_bytes())
