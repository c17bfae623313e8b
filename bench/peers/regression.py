"""scikit-learn's side of the regression contests. As a program, it prints a model's R²."""

import sys
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator
from sklearn.ensemble import ExtraTreesRegressor, HistGradientBoostingRegressor, RandomForestRegressor
from sklearn.linear_model import Ridge
from sklearn.metrics import r2_score
from sklearn.multioutput import MultiOutputRegressor
from sklearn.neighbors import KNeighborsRegressor
from sklearn.neural_network import MLPRegressor
from sklearn.preprocessing import StandardScaler

MODELS = {
    "ridge": Ridge(),
    "knn": KNeighborsRegressor(),
    "forest": RandomForestRegressor(20, random_state=0),
    "extra_trees": ExtraTreesRegressor(20, random_state=0),
    "boosting": MultiOutputRegressor(HistGradientBoostingRegressor(random_state=0)),
    "network": MLPRegressor((128, 64), early_stopping=True, random_state=0),
}


def load(inputs: Path, name: str) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    return np.load(inputs / f"{name}_vectors.npy"), np.load(inputs / f"{name}_targets.npy")


def fitting(model: BaseEstimator, inputs: Path) -> Callable[[], object]:
    x, y = load(inputs, "training")
    narrow = x.astype(np.float32)  # as its trees work, so the conversion is not counted
    return lambda: model.fit(narrow, y)


def forest(inputs: Path) -> Callable[[], object]:
    return fitting(RandomForestRegressor(10, random_state=0), inputs)


def extra_trees(inputs: Path) -> Callable[[], object]:
    return fitting(ExtraTreesRegressor(10, random_state=0), inputs)


def score(model: BaseEstimator, inputs: Path) -> float:
    """Return R² on the test set, with the features and the targets scaled as semg's network scales them."""
    (x, y), (queries, truth) = load(inputs, "training"), load(inputs, "testing")
    scaler, mean, scale = StandardScaler().fit(x), y.mean(0), np.sqrt(y.var(0).mean())
    predicted = model.fit(scaler.transform(x), (y - mean) / scale).predict(scaler.transform(queries))
    return float(r2_score(truth, predicted * scale + mean, multioutput="variance_weighted"))


if __name__ == "__main__":
    print(score(MODELS[sys.argv[1]], Path(sys.argv[2])))
