# SPDX-License-Identifier: BSD-3-Clause
"""A colour that depends on a number alone, so that a track keeps it."""
from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._results import Regions

_GOLDEN = 0.6180339887498949
_GREY = 170


def colours_of(numbers: ArrayLike) -> NDArray[np.uint8]:
    """Red, green and blue along a new last axis. Close numbers differ clearly, and 0 is grey."""
    number = np.asarray(numbers, np.int64)[..., None]
    sector = (6 * (number * _GOLDEN % 1) + (5, 3, 1)) % 6
    value, saturation = 245 - 30 * (number % 3), 0.7 - 0.2 * (number % 2)
    rgb = value * (1 - saturation * np.clip(np.minimum(sector, 4 - sector), 0, 1))
    return np.where(number > 0, rgb, _GREY).astype(np.uint8)


def ids_by_label(regions: Regions) -> NDArray[np.uint32]:
    """Regions that are from no Tracker have their labels as ids."""
    return np.array([0, *(range(1, len(regions) + 1) if regions.ids is None else regions.ids)],
                    np.uint32)
