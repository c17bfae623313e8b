#!/usr/bin/env python3
"""Write golden.json: what SciPy gives for a synthetic signal."""

import json
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal

RATE = 1000.0
HZ = [0.0, 3.0, 20.0, 49.0, 60.0, 101.0, 250.0, 449.0, 500.0]
X = np.round(np.random.default_rng(1).normal(0.3, 1, (60, 2)), 3)


def flat(x: NDArray[np.float64]) -> list[float]:
    return [float(f"{v:.12g}") for v in np.ravel(x)]


def pairs(z: NDArray[np.complex128]) -> list[float]:
    return flat(np.stack([z.real, z.imag], axis=-1))


def butter(order: int, edges: float | list[float], kind: str) -> NDArray[np.float64]:
    return signal.butter(order, edges, kind, fs=RATE, output="sos")


def notches(hz: list[float], q: float) -> NDArray[np.float64]:
    return np.array([np.concatenate(signal.iirnotch(f, q, RATE)) for f in hz])


def iir(sos: NDArray[np.float64]) -> dict[str, list[float]]:
    return {
        "Response": pairs(signal.sosfreqz(sos, HZ, fs=RATE)[1]),
        "Causal": flat(signal.sosfilt(sos, X, axis=0)),
        "ZeroPhase": flat(signal.sosfiltfilt(sos, X, axis=0)),
    }


def stft(size: int, hop: int, points: int, taper: NDArray[np.float64]) -> NDArray[np.complex128]:
    """Return unscaled coefficients by bin, frame and channel."""
    z = signal.stft(X.T, window=taper, nperseg=size, noverlap=size - hop, nfft=points, boundary=None, padded=False)[2]
    return z.transpose(1, 2, 0) * taper.sum()


def main() -> None:
    low = butter(5, 10, "lowpass")
    settled = signal.sosfilt_zi(low)[:, :, None] * X[0]
    mean = np.ones(7) / 7
    golden = {
        "Input": flat(X),
        "Hz": HZ,
        "Filters": {
            "low 1": iir(butter(1, 100, "lowpass")),
            "low 5": iir(low),
            "low 12": iir(butter(12, 400, "lowpass")),
            "high 3": iir(butter(3, 0.5, "highpass")),
            "high 4": iir(butter(4, 20, "highpass")),
            "pass 4": iir(butter(4, [20, 450], "bandpass")),
            "pass 7": iir(butter(7, [95, 105], "bandpass")),
            "stop 2": iir(butter(2, [48, 52], "bandstop")),
            "stop 5": iir(butter(5, [30, 400], "bandstop")),
            "notch": iir(notches([60], 30)),
            "harmonics": iir(notches([50 * k for k in range(1, 10)], 35)),
            "series": iir(np.vstack([notches([50], 30), butter(3, [20, 450], "bandpass")])),
            "standard": iir(np.vstack([notches([50], 30), butter(4, [20, 450], "bandpass")])),
        },
        "Signals": {
            "settled": flat(signal.sosfilt(low, X, axis=0, zi=settled)[0]),
            "pad 40": flat(signal.sosfiltfilt(low, X, axis=0, padlen=40)),
            "no pad": flat(signal.sosfiltfilt(low, X, axis=0, padlen=0)),
            "causal envelope": flat(signal.sosfilt(low, abs(X), axis=0)),
            "zero-phase envelope": flat(signal.sosfiltfilt(low, abs(X), axis=0, padlen=18)),
            "average": flat(signal.lfilter(mean, 1, abs(X), axis=0)),
            "rms": flat(np.sqrt(signal.lfilter(mean, 1, X**2, axis=0))),
        },
        "Resampled": {
            str(hz): flat(signal.resample_poly(X, hz, int(RATE), axis=0)) for hz in (30, 200, 441, 1000, 1024, 1500, 3000)
        },
        "STFT": pairs(stft(15, 11, 20, signal.get_window("hann", 15))),
        "AtBins": flat(abs(stft(9, 5, 9, signal.windows.blackman(9)))),
        # With 1000 points the bins are whole Hz.
        "AtChosen": flat(abs(stft(24, 12, 1000, signal.windows.hamming(24))[[int(f) for f in HZ]]) ** 2),
    }
    Path(__file__).with_name("golden.json").write_text(json.dumps(golden, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
