"""SciPy's side of the filter contest."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from scipy import signal


def sosfilt(inputs: Path) -> Callable[[], object]:
    # One channel after another is the layout in which SciPy is fastest.
    x = np.ascontiguousarray(np.load(inputs / "signal.npy").T)
    sos = signal.butter(4, (20, 450), "bandpass", fs=1000, output="sos")
    return lambda: signal.sosfilt(sos, x)
