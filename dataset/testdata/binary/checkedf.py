"""Has pyEDFlib (conda-forge) read written.edf, which the tests hold WriteEDF to.
Run it in this folder whenever that file changes.
"""

import numpy as np
import pyedflib

if __name__ == "__main__":
    file = pyedflib.EdfReader("written.edf")
    i = np.arange(600)
    assert file.filetype == pyedflib.FILETYPE_EDFPLUS
    assert file.getSignalLabels() == ["counts", "Gastrocn?mien m?", "label"]
    assert [file.getPhysicalDimension(c) for c in range(2)] == ["", "uV"]
    assert list(file.getSampleFrequencies()) == [200] * 3
    np.testing.assert_allclose(file.readSignal(0), (7 * i % 23 - 11) / 128, atol=1e-12)
    np.testing.assert_allclose(file.readSignal(1), (7 * i % 23 - 11) / 3, atol=22 / 3 / 65535)
    np.testing.assert_array_equal(file.readSignal(2), i // 200 - 1)
    onsets, durations, texts = file.readAnnotations()
    assert (list(onsets), durations[1], list(texts)) == ([0.015, 2.25], 0.5, ["cue", "öffnen"])
