"""pandas' side of the CSV contests."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd


def read_csv(inputs: Path) -> Callable[[], object]:
    # The defaults are its fastest, though they may be off in a float's last bit.
    return lambda: pd.read_csv(inputs / "table.csv")
