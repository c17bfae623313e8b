"""scikit-learn's side of the NMF contests."""

import sys
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
from sklearn.decomposition import NMF
from sklearn.exceptions import ConvergenceWarning


def synergies(inputs: Path) -> Callable[[], object]:
    """Return the fit with its defaults, after checking that our error is no higher."""
    warnings.simplefilter("ignore", ConvergenceWarning)
    x = np.load(inputs / "vectors.npy")
    rank, ours = np.load(inputs / "ours.npy").ravel()
    model = NMF(int(rank), random_state=0)
    theirs = model.fit(x).reconstruction_err_ / np.linalg.norm(x)
    print(f"relative error: ours {ours:.6f}, theirs {theirs:.6f}", file=sys.stderr)
    if ours > theirs * (1 + 1e-6):
        sys.exit("our error is the higher, so the times do not compare")
    return lambda: model.fit(x)
