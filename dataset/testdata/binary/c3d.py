"""Writes a C3D file for each processor and storage, from the specification, and
has ezc3d (conda-forge) read back those that it can. Run it in this folder.

The stored value of sample i of channel c is (7i + 3c) mod 23. The trial starts
at frame 11, and has 10 frames at 50 Hz with 4 samples in each.
"""

import struct

import ezc3d
import numpy as np

INTEL, DEC, MIPS = 84, 85, 86
STORED = np.array([[(7 * i + 3 * c) % 23 for c in range(3)] for i in range(40)])
SCALES, OFFSETS, GENERAL = [0.5, 3, 0.5], [11, 0, 11], 0.25


def build(processor: int, floats: bool) -> bytes:
    order = ">" if processor == MIPS else "<"

    def words(*values: int) -> bytes:
        return struct.pack(f"{order}{len(values)}h", *values)

    def reals(*values: float) -> bytes:
        if processor != DEC:
            return struct.pack(f"{order}{len(values)}f", *values)
        packed = [struct.pack("<f", 4 * v) for v in values]
        return b"".join(b[2:] + b[:2] for b in packed)

    def record(group: int, name: str, body: bytes) -> bytes:
        return struct.pack("bb", len(name), group) + name.encode() + words(len(body) + 3) + body + b"\0"

    def array(group: int, name: str, size: int, dims: list[int], data: bytes) -> bytes:
        return record(group, name, struct.pack("bb", size, len(dims)) + bytes(dims) + data)

    def texts(group: int, name: str, *values: str) -> bytes:
        width = max(map(len, values))
        return array(group, name, -1, [width, len(values)], "".join(v.ljust(width) for v in values).encode())

    scale = -1 if floats else 1
    header = bytes([2, 0x50]) + words(1, 12, 11, 20, 0) + reals(scale) + words(4, 4) + reals(50)
    groups = enumerate(["POINT", "ANALOG", "FORCE_PLATFORM", "EVENT"], 1)
    parameters = bytes([1, 0x50, 2, processor]) + b"".join(record(-g, name, b"") for g, name in groups) + b"".join([
        array(1, "USED", 2, [], words(1)), array(1, "FRAMES", 2, [], words(10)), array(1, "DATA_START", 2, [], words(4)),
        array(1, "SCALE", 4, [], reals(scale)), array(1, "RATE", 4, [], reals(50)), texts(1, "LABELS", "toe"),
        array(2, "USED", 2, [], words(3)), array(2, "RATE", 4, [], reals(200)), array(2, "GEN_SCALE", 4, [], reals(GENERAL)),
        array(2, "SCALE", 4, [3], reals(*SCALES)), array(2, "OFFSET", 2, [3], words(*OFFSETS)),
        texts(2, "LABELS", "VL", "Z1", "Add Mag"), texts(2, "UNITS", "V", "V", "V"),
        array(3, "USED", 2, [], words(1)), array(3, "CHANNEL", 2, [1, 1], words(2)),
        array(4, "USED", 2, [], words(3)), array(4, "TIMES", 4, [2, 3], reals(0, 0.35, 0, 0.25, 1, 0.25)),
        texts(4, "LABELS", "Foot Off", "Foot Strike", "Late"), texts(4, "CONTEXTS", "Left", "Right", "General"),
    ])
    store = reals if floats else words
    frames = b"".join(store(1, 2, 3, 0, *map(int, frame)) for frame in STORED.reshape(10, 12))
    return header.ljust(512, b"\0") + parameters.ljust(1024, b"\0") + frames


if __name__ == "__main__":
    for name, processor in {"intel": INTEL, "dec": DEC, "mips": MIPS}.items():
        for floats in [False, True]:
            path = f"{name}-{'float' if floats else 'integer'}.c3d"
            with open(path, "wb") as file:
                file.write(build(processor, floats))
            if processor != MIPS:  # which ezc3d refuses
                read = ezc3d.c3d(path)
                np.testing.assert_array_equal(read["data"]["analogs"][0].T, (STORED - OFFSETS) * SCALES * GENERAL)
                np.testing.assert_allclose(read["parameters"]["EVENT"]["TIMES"]["value"][1], [0.35, 0.25, 0.25], 1e-6)
