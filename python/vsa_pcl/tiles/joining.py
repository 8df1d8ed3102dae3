# SPDX-License-Identifier: BSD-3-Clause
"""The pieces that the engine merges across the tile boundaries. A *piece* is a region of a single
tile. It is a row of numbers, of which these columns are read here."""
import numpy as np
from numpy.typing import NDArray

Numbers = NDArray[np.int64]

CENTROID = slice(1, 4)
NORMAL = slice(13, 16)
TOLERANCE = 16
