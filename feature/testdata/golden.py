"""Write golden.json: features of a synthetic window from NumPy, SciPy and PyWavelets.

Run it in this folder: python3 golden.py
"""

import json
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pywt
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike, NDArray
from scipy import linalg, signal
from scipy.spatial.distance import pdist

Array = NDArray[np.float64]
RATE = 1024  # so that the band edges below fall on bins


def window() -> Array:
    """Return 101 samples of three correlated, coloured channels with offsets."""
    noise = np.random.default_rng(1).normal(size=(101, 3))
    coloured = signal.lfilter([1], [1, -0.9, 0.5], noise, axis=0)
    return np.round(coloured @ [[1, 0.5, 0], [0, 2, -0.1], [0, 0, 0.2]] + [0, 1.5, -0.1], 4)


def spectrum(x: Array) -> tuple[Array, Array]:
    f, density = signal.periodogram(x, RATE, nfft=128, detrend=False)
    return f, density * f[1]


def moment(x: Array, order: int) -> float:
    f, power = spectrum(x)
    return power @ f**order


def median_frequency(x: Array) -> float:
    f, power = spectrum(x)
    return f[np.searchsorted(power.cumsum(), power.sum() / 2)]


def band(x: Array, low: float, high: float) -> float:
    f, power = spectrum(x)
    return power[(low <= f) & (f < high)].sum()


def mobility(x: Array) -> float:
    return np.diff(x).std() / x.std()


def ar(x: Array, order: int) -> Array:
    lags = signal.correlate(x - x.mean(), x - x.mean())[len(x) - 1 :]
    return linalg.solve(linalg.toeplitz(lags[:order]), lags[1 : order + 1])


def cepstrum(x: Array, order: int) -> Array:
    """Take the cepstrum of the model's response, not the usual recursion."""
    response = 1 / np.fft.rfft(np.r_[1, -ar(x, order)], 1 << 14)
    return 2 * np.fft.irfft(np.log(np.abs(response)))[1 : order + 1]


def histogram(x: Array, bins: int, low: float, high: float) -> ArrayLike:
    return np.histogram(x.clip(low, high), bins, (low, high))[0]


def runs(x: Array, m: int) -> list[Array]:
    return [sliding_window_view(x / x.std(), size)[: len(x) - m] for size in (m, m + 1)]


def sample_entropy(x: Array, m: int, r: float) -> float:
    b, a = (np.sum(pdist(u, "chebyshev") <= r) for u in runs(x, m))
    return np.log(b / a)


def fuzzy_entropy(x: Array, m: int, r: float) -> float:
    b, a = (np.exp(-pdist(u - u.mean(1, keepdims=True), "chebyshev") ** 2 / r).mean() for u in runs(x, m))
    return np.log(b / a)


def log_covariance(x: Array, shrinkage: float, ridge: float) -> Array:
    c, eye = np.cov(x.T), np.eye(x.shape[1])
    log = linalg.logm((1 - shrinkage) * c + (shrinkage * c.diagonal().mean() + ridge) * eye)
    return (log * np.where(eye, 1, np.sqrt(2)))[np.triu_indices(len(eye))]


PER_CHANNEL: dict[str, Callable[[Array], ArrayLike]] = {
    "mean": np.mean,
    "variance": lambda x: x.var(ddof=1),
    "hjorth": lambda x: [x.var(), mobility(x), mobility(np.diff(x)) / mobility(x)],
    "frequencies": lambda x: [moment(x, 1) / moment(x, 0), median_frequency(x)],
    "moments": lambda x: [moment(x, order) for order in range(4)],
    "bands": lambda x: [band(x, 0, 64), band(x, 20, 150), band(x, 64, np.inf), band(x, 64, np.inf)],
    "ar": lambda x: np.r_[ar(x, 4), ar(x, 9)],
    "cc": lambda x: np.r_[cepstrum(x, 4), cepstrum(x, 7)],
    "histogram": lambda x: histogram(x, 9, x.mean() - 3 * x.std(), x.mean() + 3 * x.std()),
    "fixed histogram": lambda x: histogram(x, 4, -1, 3),
    "sample entropy": lambda x: [sample_entropy(x, 2, 0.2), sample_entropy(x, 3, 0.5)],
    "fuzzy entropy": lambda x: [fuzzy_entropy(x, 2, 0.2), fuzzy_entropy(x, 3, 0.5)],
    "marginal": lambda x: [np.abs(c).sum() for c in pywt.wavedec(x, "db7", level=2)],
    "energy": lambda x: [c @ c for name in ("db4", "sym5") for c in pywt.wavedec(x, name, level=3)],
}


def main() -> None:
    x = window()
    features = {name: np.apply_along_axis(f, 0, x).ravel() for name, f in PER_CHANNEL.items()}
    features["covariance"] = np.r_[log_covariance(x, 0, 0), log_covariance(x, 0.1, 0.5)]
    # The short series are mirrored several times under the long filters.
    cases = [("db1", 3, 21), ("db2", 2, 32), ("db7", 3, 41), ("db20", 1, 5), ("sym4", 4, 16), ("sym8", 2, 33), ("sym20", 1, 2)]
    transforms = [
        {"wavelet": name, "samples": n, "bands": pywt.wavedec(x[:n, 0], name, level=levels)} for name, levels, n in cases
    ]
    golden = {"window": {"data": x.ravel(), "channels": 3, "rate": RATE}, "features": features, "transforms": transforms}
    Path("golden.json").write_text(json.dumps(golden, default=np.ndarray.tolist) + "\n")


if __name__ == "__main__":
    main()
