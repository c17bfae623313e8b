"""Writes the WAV, NumPy and MAT recordings. Run it in this folder.

Unless a name says otherwise, sample i of channel c is (7i + 3c) mod 23.
"""

import wave

import numpy as np
import numpy.typing as npt
import scipy.io
import scipy.io.wavfile

TYPES = "i1 u1 <i2 >i2 <u2 >u2 <i4 >i4 <u4 <i8 >i8 <u8 <f2 >f2 <f4 >f4 <f8 >f8"


def signal(samples: int = 40, channels: int = 3) -> npt.NDArray[np.int64]:
    return (7 * np.arange(samples)[:, None] + 3 * np.arange(channels)) % 23


def write_wav() -> None:
    """Each file holds (signal - 11) / 16."""
    x = signal() - 11
    for width in 1, 2, 3, 4:
        with wave.open(f"pcm{8 * width}.wav", "wb") as f:
            f.setparams((3, width, 2000, 0, "NONE", ""))
            values = (x << (8 * width - 5)) + (128 if width == 1 else 0)
            f.writeframes(b"".join(int(v).to_bytes(width, "little", signed=width > 1) for v in values.flat))
    for bits in 32, 64:
        scipy.io.wavfile.write(f"float{bits}.wav", 2000, (x / 16).astype(f"float{bits}"))


def write_numpy() -> None:
    x, labels = signal(), np.arange(40) // 10
    arrays = {f"{t.replace('<', 'le').replace('>', 'be')}{order}": np.array(x, t, order=order) for t in TYPES.split() for order in "CF"}
    np.savez_compressed("types.npz", **arrays)
    records = np.zeros(40, np.dtype([("time", "<f8"), ("note", "U3"), ("emg", ">i2", (3,)), ("label", "u1")], align=True))
    records["time"], records["emg"], records["label"] = np.arange(40) / 500, x, labels
    np.savez_compressed(
        "shapes.npz",
        vector=x[:, 0],
        wideC=np.ascontiguousarray(signal(120).T),
        wideF=signal(120).T,
        padded=x[None, :, :],
        square=signal(3, 4),
        cube=np.zeros((5, 4, 3)),
        mask=x > 11,
        halves=np.array([-65504, 2.0**-24, -(2.0**-14), 1 / 3, np.inf, np.nan], "f2"),
        complex=x * 1j,
        objects=np.array([x, None], dtype=object),
        empty=np.zeros((0, 3)),
        records=records,
        table=np.column_stack([np.arange(40) / 500, x, labels // 2]),
    )
    np.savez("named.npz", X=x.astype("i1"), y=np.array(["rest", "fist", "öffnen", "fist"])[labels], sampling_rate=200,
             channel_names=np.array([b"flexor", b"extensor", b"biceps"]), gain=[1.0, 2, 3])


def write_mat() -> None:
    x, labels = signal().astype(float), np.arange(40)[:, None] // 10
    files = {
        "ninapro": {"subject": 1, "glove": signal(40, 5) / 2, "stimulus": labels + 1, "emg": x, "acc": x / 4,
                    "restimulus": labels, "repetition": labels * 0 + 1, "frequency": 200},
        "nested": {"session": {"imu": {"data": x / 4, "fs": 50}, "device": {"rate": 1},
                               "emg": {"data": x, "Fs": 1000, "unit": "mV", "labels": np.array(["a", "bb", "c"], dtype=object)}}},
        "trials": {"trials": np.array([(x, 500), (x[:20], 250)], dtype=[("data", object), ("fs", object)])},
        "vectors": {"t": np.arange(40) / 2000, "left": x[:, 0], "right": x[:, 1], "cue": labels, "short": labels[1:]},
        "rates": {"data": x, "fs": 1000, "rate": 2000},
        "delsys": {"Data": signal(120).T, "Fs": [1926.0, 1926, 148], "Channels": np.array(["EMG 1", "EMG 2", "ACC X"])},
    }
    for name, variables in files.items():
        scipy.io.savemat(f"{name}.mat", variables, do_compression=True)


if __name__ == "__main__":
    write_wav()
    write_numpy()
    write_mat()
