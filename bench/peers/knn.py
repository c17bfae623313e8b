"""scikit-learn's side of the kNN contests: one batch, by its fastest algorithm."""

import timeit
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from sklearn.neighbors import KNeighborsClassifier


def fastest(metric: str, inputs: Path) -> Callable[[], object]:
    x, y, queries = (np.load(inputs / f"{name}.npy") for name in ("vectors", "labels", "queries"))
    models = (
        KNeighborsClassifier(2, weights="distance", metric=metric, algorithm=algorithm).fit(x, y.ravel())
        for algorithm in ("kd_tree", "ball_tree", "brute")
    )
    batches = [partial(model.predict_proba, queries) for model in models]
    return min(batches, key=lambda batch: min(timeit.repeat(batch, number=1, repeat=2)))


def manhattan(inputs: Path) -> Callable[[], object]:
    return fastest("manhattan", inputs)


def euclidean(inputs: Path) -> Callable[[], object]:
    return fastest("euclidean", inputs)
