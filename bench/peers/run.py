"""Print the best time, in seconds, of a peer's side of one contest."""

import ctypes
import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path


def keep_freed_memory() -> None:
    """Stop glibc from unmapping NumPy's temporaries, or page faults are what is timed."""
    trim_threshold, mmap_max = -1, -4
    if mallopt := getattr(ctypes.CDLL(None), "mallopt", None):
        mallopt(trim_threshold, 1 << 30)
        mallopt(mmap_max, 0)


def best(work: Callable[[], object], budget: float) -> float:
    """Time work as bench/internal/timing does: the best of short batches."""
    least, calls = float("inf"), 1
    begin = time.perf_counter()
    while True:
        start = time.perf_counter()
        for _ in range(calls):
            work()
        end = time.perf_counter()
        least = min(least, (end - start) / calls)
        if end - start < 0.0005:
            calls *= 2
        if end - begin >= budget:
            return least


def main() -> None:
    keep_freed_memory()
    script, function, inputs, budget = sys.argv[1:]
    work = getattr(importlib.import_module(script), function)(Path(inputs))
    print(best(work, float(budget)))


if __name__ == "__main__":
    main()
