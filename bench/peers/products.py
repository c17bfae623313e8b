"""OpenBLAS's side of the matrix product contests, through NumPy."""

from collections.abc import Callable
from pathlib import Path

import numpy as np


def product(inputs: Path) -> Callable[[], object]:
    a, b, ours = (np.load(inputs / "weights.npz")[name] for name in "abc")
    c = a @ b
    np.testing.assert_allclose(ours, c, atol=1e-5 * np.abs(c).max())
    return lambda: np.matmul(a, b, out=c)
