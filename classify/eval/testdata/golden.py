"""Writes golden.json, scikit-learn's answers for the tests of this package.

Run it in this folder: python3 golden.py
"""

import json
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from sklearn import metrics
from sklearn.base import BaseEstimator, ClassifierMixin
from sklearn.feature_selection import RFECV
from sklearn.model_selection import GridSearchCV, LeaveOneGroupOut, cross_val_score
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Record = dict[str, object]


class Centroids(ClassifierMixin, BaseEstimator):
    """The nearest class mean. A column matters as much as the means vary in it."""

    def fit(self, x: Floats, y: Ints) -> "Centroids":
        self.classes_ = np.unique(y)
        self.means_ = np.array([x[y == c].mean(axis=0) for c in self.classes_])
        self.feature_importances_ = self.means_.var(axis=0)
        return self

    def predict(self, x: Floats) -> Ints:
        return self.classes_[((x[:, None] - self.means_) ** 2).sum(axis=2).argmin(axis=1)]


def rates(truth: Ints, predicted: Ints, average: str | None) -> list[object]:
    found = metrics.precision_recall_fscore_support(truth, predicted, average=average, zero_division=0)
    return np.array(found[:3]).T.tolist()


def comparison(rng: np.random.Generator, true_labels: list[int], predicted_labels: list[int]) -> Record:
    shares = np.arange(len(true_labels), 0, -1.0) ** 2
    truth = rng.choice(true_labels, 60, p=shares / shares.sum())
    right = (rng.random(60) < 0.6) & np.isin(truth, predicted_labels)
    predicted = np.where(right, truth, rng.choice(predicted_labels, 60))
    return {
        "Truth": truth.tolist(),
        "Predicted": predicted.tolist(),
        "Accuracy": metrics.accuracy_score(truth, predicted),
        "Balanced": metrics.balanced_accuracy_score(truth, predicted),
        "Classes": rates(truth, predicted, None),
        "Macro": rates(truth, predicted, "macro"),
        "Weighted": rates(truth, predicted, "weighted"),
    }


def elimination(x: Floats, y: Ints, groups: Ints, step: int, fewest: int) -> Record:
    found = RFECV(Centroids(), step=step, min_features_to_select=fewest, cv=LeaveOneGroupOut()).fit(x, y, groups=groups)
    return {
        "Step": step,
        "MinColumns": fewest,
        "Columns": np.flatnonzero(found.support_).tolist(),
        "Ranks": found.ranking_.tolist(),
        "Scores": found.cv_results_["mean_test_score"].tolist(),
    }


def main() -> None:
    warnings.filterwarnings("ignore", "y_pred contains classes not in y_true")
    rng = np.random.default_rng(1)
    y = rng.choice(3, 120, p=[0.5, 0.3, 0.2])
    groups = rng.integers(1, 5, 120)
    means = rng.normal(size=(3, 8)) * [0, 1.5, 0, 0.6, 0, 1.2, 0, 0]
    drift = 0.5 * rng.normal(size=(5, 8))
    x = ((means[y] + drift[groups] + rng.normal(size=(120, 8))) * [1, 1, 3, 1, 2, 1, 1, 0.5]).round(4)

    folds = {"groups": groups, "cv": LeaveOneGroupOut(), "scoring": "balanced_accuracy"}
    grid = {"kneighborsclassifier__n_neighbors": [1, 3, 9], "kneighborsclassifier__p": [2, 1]}
    knn = make_pipeline(StandardScaler(), KNeighborsClassifier())
    search = GridSearchCV(knn, grid, cv=LeaveOneGroupOut()).fit(x, y, groups=groups)
    golden = {
        "Comparisons": [
            comparison(rng, [0, 1, 2, 3], [0, 1, 2, 3]),
            comparison(rng, [0, 2, 5], [0, 2]),
            comparison(rng, [1, 2], [-1, 0, 1, 2]),
        ],
        "Set": {"Vectors": x.tolist(), "Labels": y.tolist()},
        "Groups": groups.tolist(),
        "Scaled": cross_val_score(make_pipeline(StandardScaler(), Centroids()), x, y, **folds).tolist(),
        "Grid": search.cv_results_["mean_test_score"].tolist(),
        "Eliminations": [elimination(x, y, groups, step, fewest) for step, fewest in [(1, 1), (3, 1), (2, 3)]],
    }
    Path("golden.json").write_text(json.dumps(golden, separators=(",", ":")) + "\n")


if __name__ == "__main__":
    main()
