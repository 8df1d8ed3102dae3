# SPDX-License-Identifier: BSD-3-Clause
"""Opens the pickles of earlier releases."""
from __future__ import annotations

from typing import Any

from . import _core

# Release 1.1 kept each region as these numbers, one after the other.
_VECTORS = {"first_moment": slice(0, 3), "centre": slice(3, 6), "normal": slice(6, 9),
            "centroid": slice(9, 12)}
_SECOND_MOMENT = slice(12, 21)
_SCALARS = "weight", "tolerance", "noise", "l21_error", "mean_squared_error", "max_distance"
_NUMBERS_PER_REGION = 29
# What a pickle that lacks these attributes means.
_LATER_ATTRIBUTES: dict[str, Any] = {"sensor": "auto", "_sensor": 0, "_up": None}


def upgrade_regions(state: dict[str, Any]) -> dict[str, Any]:
    """Converts the attributes of a pickled Regions to today's."""
    state = _LATER_ATTRIBUTES | state
    if "_numbers" not in state:
        return state
    rows = state.pop("_numbers").reshape(-1, _NUMBERS_PER_REGION)
    regions = [{name: row[part] for name, part in _VECTORS.items()}
               | dict(zip(_SCALARS, row[_SECOND_MOMENT.stop:].tolist()))
               | {"second_moment": row[_SECOND_MOMENT].reshape(3, 3).T, "size": int(row[-2]),
                  "regular_plane": int(row[-1]), "neighbours": (neighbours - 1).tolist()}
               for row, neighbours in zip(rows, state["neighbours"])]
    return state | {"_engine": _core.Segmentation(regions), "_normals": None}
