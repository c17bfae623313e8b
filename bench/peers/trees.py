"""scikit-learn's and XGBoost's side of the tree contests."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from sklearn.base import BaseEstimator
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier
from xgboost import XGBClassifier


def fitting(model: BaseEstimator, inputs: Path) -> Callable[[], object]:
    # Both libraries work in float32, so the conversion is not counted against them.
    x = np.load(inputs / "vectors.npy").astype(np.float32)
    y = np.unique(np.load(inputs / "labels.npy").ravel(), return_inverse=True)[1]
    return lambda: model.fit(x, y)


def cart(inputs: Path) -> Callable[[], object]:
    return fitting(DecisionTreeClassifier(random_state=0), inputs)


def forest(inputs: Path) -> Callable[[], object]:
    return fitting(RandomForestClassifier(random_state=0), inputs)


def extra_trees(inputs: Path) -> Callable[[], object]:
    return fitting(ExtraTreesClassifier(random_state=0), inputs)


def boosting(inputs: Path) -> Callable[[], object]:
    return fitting(XGBClassifier(tree_method="hist", n_jobs=1), inputs)
