"""The GARD section: the user's own thresholds and decoys. See lx_guards.h."""

from collections.abc import Mapping

import numpy as np

from lessico.entry_options import EntryOptions
from lessico.formats.container import Sections
from lessico.formats.settings import thousandths

DECOY = 1001  # a threshold that nothing reaches


def guard_sections(options: Mapping[int, EntryOptions]) -> Sections:
    """The section, or nothing if no row has a guard."""
    rows = [
        (row, DECOY if own.decoy else thousandths(own.threshold or 0))
        for row, own in sorted(options.items())
        if own.decoy or own.threshold
    ]
    return {"GARD": np.array(rows, "<u4").tobytes()} if rows else {}


def thresholds_of(sections: Sections) -> dict[int, int]:
    """Each guarded row's, in thousandths, or DECOY."""
    return dict(np.frombuffer(sections.get("GARD", b""), "<u4").reshape(-1, 2).tolist())
