"""Writes classical.json: scikit-learn's kNN, LDA, QDA and SVM on a synthetic set.

Run from this folder: python3 classical.py
"""

import json

import numpy as np
from scipy.special import softmax
from scipy.stats import multivariate_normal
from sklearn.covariance import ledoit_wolf_shrinkage
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis, QuadraticDiscriminantAnalysis
from sklearn.neighbors import KNeighborsClassifier
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler, scale
from sklearn.svm import LinearSVC


def shrunk_qda(x: np.ndarray, y: np.ndarray, queries: np.ndarray) -> np.ndarray:
    """QDA with Ledoit-Wolf shrinkage and equal priors, from the normal density."""
    logits = []
    for label in np.unique(y):
        own = x[y == label]
        cov, s = np.cov(own.T), ledoit_wolf_shrinkage(scale(own))
        logits.append(multivariate_normal(own.mean(0), (1 - s) * cov + s * np.diag(np.diag(cov))).logpdf(queries))
    return softmax(np.transpose(logits), axis=1)


def main() -> None:
    rng = np.random.default_rng(1)
    labels, counts = np.array([0, 2, 5]), [20, 12, 9]
    y = np.repeat(labels, counts)
    x = np.repeat(rng.standard_normal((3, 4)), counts, axis=0) + rng.standard_normal((len(y), 4))
    x = (x @ rng.standard_normal((4, 4)) * [1, 3, 0.5, 1] + 10).round(4)
    x[25] = x[3]  # one vector in two classes
    queries = np.vstack([(x[::5] + 0.5 * rng.standard_normal((9, 4))).round(4), x[[30, 3]]])

    models = {
        "knn": KNeighborsClassifier(),
        "knn weighted": KNeighborsClassifier(7, weights="distance", algorithm="kd_tree"),
        "knn manhattan": KNeighborsClassifier(4, weights="distance", p=1),
        "lda": LinearDiscriminantAnalysis("lsqr"),
        "lda ledoit-wolf": LinearDiscriminantAnalysis("lsqr", shrinkage="auto"),
        "lda equal priors": LinearDiscriminantAnalysis("lsqr", priors=np.ones(3) / 3),
        "qda": QuadraticDiscriminantAnalysis(),
    }
    scores = {name: model.fit(x, y).predict_proba(queries) for name, model in models.items()}
    # Where the features vary equally within classes, scikit-learn's target is the diagonal.
    within = np.sqrt(np.diag(models["lda"].covariance_))
    fixed = LinearDiscriminantAnalysis("lsqr", shrinkage=0.3).fit(x / within, y)
    scores["lda 0.3"] = fixed.predict_proba(queries / within)
    scores["qda ledoit-wolf"] = shrunk_qda(x, y, queries)
    for name, cost in ("svm", 1), ("svm 0.05", 0.05):
        svm = make_pipeline(StandardScaler(), LinearSVC(C=cost, dual=False, tol=1e-12)).fit(x, y)
        scores[name] = softmax(svm.decision_function(queries), axis=1)

    with open("classical.json", "w") as out:
        json.dump(
            {
                "vectors": x.tolist(),
                "labels": y.tolist(),
                "queries": queries.tolist(),
                "scores": {name: s.round(10).tolist() for name, s in scores.items()},
            },
            out,
        )
        out.write("\n")


if __name__ == "__main__":
    main()
