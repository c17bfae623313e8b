"""Print the best time, in seconds, of a peer's side of one contest."""

import importlib
import sys
import time
from collections.abc import Callable
from pathlib import Path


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
    script, function, inputs, budget = sys.argv[1:]
    work = getattr(importlib.import_module(script), function)(Path(inputs))
    print(best(work, float(budget)))


if __name__ == "__main__":
    main()
