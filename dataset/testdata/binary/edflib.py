"""Writes an EDF+ and a BDF+ file with EDFlib (Debian's libedf1). Run it in this folder.

The digital value of sample i of channel c is (7i + 3c) mod 23, less 11.
"""

import ctypes

EDF_PLUS, BDF_PLUS = 1, 3


def write(name: str, kind: int) -> None:
    lib = ctypes.CDLL("libedf.so.1")
    file = lib.edfopen_file_writeonly(name.encode(), kind, 2)
    lib.edf_set_startdatetime(file, 2024, 1, 1, 0, 0, 0)
    for c, label in enumerate([b"flexor", b"extensor"]):
        lib.edf_set_label(file, c, label)
        lib.edf_set_physical_dimension(file, c, b"uV")
        lib.edf_set_samplefrequency(file, c, 20)
        lib.edf_set_digital_minimum(file, c, -2048)
        lib.edf_set_digital_maximum(file, c, 2047)
        lib.edf_set_physical_minimum(file, c, ctypes.c_double(-500))
        lib.edf_set_physical_maximum(file, c, ctypes.c_double(523.75))
    for record in range(2):
        for c in range(2):
            values = [(7 * i + 3 * c) % 23 - 11 for i in range(20 * record, 20 * record + 20)]
            lib.edfwrite_digital_samples(file, (ctypes.c_int * 20)(*values))
    tenths = 1000  # of a second, in the library's unit
    lib.edfwrite_annotation_utf8(file, ctypes.c_longlong(12 * tenths), ctypes.c_longlong(5 * tenths), "öffnen".encode())
    lib.edfwrite_annotation_utf8(file, ctypes.c_longlong(tenths), ctypes.c_longlong(-1), b"cue")
    lib.edfclose_file(file)


if __name__ == "__main__":
    write("edflib.edf", EDF_PLUS)
    write("edflib.bdf", BDF_PLUS)
