# SPDX-License-Identifier: BSD-3-Clause
"""Turns the user's arguments into what the compiled module takes, or names what is wrong."""
from __future__ import annotations

import math
import numbers
from typing import Any, Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

MOST_INTEGER = 2**31 - 1


def number(name: str, value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    if not math.isfinite(value):
        raise ValueError(f"{name} must be finite, not {value}")
    return float(value)


def positive(name: str, value: object) -> float:
    """None gives 0, which leaves the choice to the engine."""
    if value is None:
        return 0.0
    if (result := number(name, value)) <= 0:
        raise ValueError(f"{name} must be above 0, not {value}")
    return result


def integer(name: str, value: object, least: int = 1) -> int:
    """None gives 0."""
    if value is None:
        return 0
    if isinstance(value, bool) or not isinstance(value, numbers.Integral):
        raise TypeError(f"{name} must be a whole number, not {type(value).__name__}")
    if not least <= int(value) <= MOST_INTEGER:
        raise ValueError(f"{name} must be from {least} to {MOST_INTEGER}, not {value}")
    return int(value)


def names(name: str, value: object) -> list[str]:
    """Takes None, a list of names, or one string with commas between them."""
    if value is None:
        return []
    words = value.split(",") if isinstance(value, str) else value
    if isinstance(words, Iterable):
        listed = list(words)
        if all(isinstance(word, str) for word in listed):
            return [word.strip() for word in listed]
    raise TypeError(f"{name} must be a name or a list of names, not {value!r}")


def flag(name: str, value: object) -> bool:
    if not isinstance(value, (bool, np.bool_)):
        raise TypeError(f"{name} must be True or False, not {type(value).__name__}")
    return bool(value)


def choice(name: str, value: object, words: Sequence[str]) -> int:
    """The position of the value among the words."""
    if not isinstance(value, str) or value not in words:
        raise ValueError(f"{name} must be one of {', '.join(words)}, not {value!r}")
    return words.index(value)


def words(value: object) -> list[str]:
    """From "a,b", from one value or from several."""
    if value is None:
        return []
    if isinstance(value, str):
        return [word.strip() for word in value.split(",")]
    return [str(item) for item in value] if hasattr(value, "__iter__") else [str(value)]


def array(name: str, value: Any, kinds: str = "fiu") -> NDArray[Any]:
    """Masked values become NaN, or as labels 0, and so are left out."""
    if isinstance(value, np.ma.MaskedArray) and value.dtype.kind in "fiu":
        value = np.where(value.mask, np.nan if "f" in kinds else 0, value.data)
    result = np.asarray(value)
    if result.dtype.kind not in kinds and result.size > 0:
        wanted = "real numbers" if "f" in kinds else "whole numbers"
        given = result.dtype if result.ndim > 0 else type(value).__name__
        raise TypeError(f"{name} must be an array of {wanted}, not of {given}")
    return result


def vector(name: str, value: object, size: int) -> list[float]:
    result = array(name, value)
    if result.shape != (size,) or not np.isfinite(result).all():
        raise ValueError(f"{name} must be {size} finite numbers, not {value!r}")
    return [float(item) for item in result]


def direction(name: str, value: object) -> list[float]:
    """From three numbers or an axis, scaled so that the largest has the size 1."""
    if isinstance(value, str):
        is_negative, axis = divmod(choice(name, value, ("x", "y", "z", "-x", "-y", "-z")), 3)
        return [(-1.0 if is_negative else 1.0) if n == axis else 0.0 for n in range(3)]
    result = vector(name, value, 3)
    size = max(map(abs, result))
    if size == 0:
        raise ValueError(f"{name} must be a direction, not {value!r}")
    return [item / size for item in result]


def points(value: object) -> NDArray[Any]:
    """Floats stay floats, and all else becomes doubles."""
    result = array("points", value)
    if result.ndim not in (2, 3) or result.shape[-1] != 3:
        raise ValueError("points must be of shape (n, 3) or (height, width, 3), "
                         f"not {result.shape}")
    if result.size == 0:
        raise ValueError("points is empty")
    is_float = result.dtype.kind == "f" and result.itemsize <= 4
    return np.ascontiguousarray(result, np.float32 if is_float else np.float64)


def per_point(name: str, value: object, shape: tuple[int, ...], kinds: str = "fiu",
              width: tuple[int, ...] = ()) -> NDArray[Any]:
    """With a value for each point, in the points' shape or in one list."""
    result = array(name, value, kinds)
    if result.shape not in (shape + width, (math.prod(shape),) + width):
        raise ValueError(f"{name} must be of shape {shape + width}, not {result.shape}")
    return result


def labels(value: object, shape: tuple[int, ...]) -> NDArray[np.uint32]:
    """Negative ones become 0, which is no region."""
    result = per_point("labels", value, shape, "iu")
    if result.max() > np.iinfo(np.uint32).max:
        raise ValueError(f"labels must be below 2**32, but one is {result.max()}")
    return np.asarray(np.maximum(result, 0), np.uint32).ravel()
