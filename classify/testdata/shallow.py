"""Writes shallow.json: scikit-learn's network, converged on a synthetic set.

Run from this folder: python3 shallow.py
"""

import json

import numpy as np
from sklearn.neural_network import MLPClassifier


def fit(x: np.ndarray, y: np.ndarray, seed: int) -> MLPClassifier:
    return MLPClassifier(
        (2,), activation="tanh", solver="lbfgs", alpha=0.5, tol=1e-12, max_iter=10000, random_state=seed
    ).fit(x, y)


def main() -> None:
    labels = np.repeat([0, 2, 5], 8)
    centres = np.repeat([[1.0, 0.0, 0.5], [-1.0, 1.0, 0.0], [0.0, -1.5, -0.5]], 8, axis=0)
    vectors = (centres + 0.6 * np.random.default_rng(1).standard_normal(centres.shape)).round(2)
    best = min((fit(vectors, labels, seed) for seed in range(10)), key=lambda net: net.loss_)
    with open("shallow.json", "w") as out:
        json.dump(
            {
                "vectors": vectors.tolist(),
                "labels": labels.tolist(),
                "loss": best.loss_,
                "probabilities": best.predict_proba(vectors).round(6).tolist(),
            },
            out,
        )
        out.write("\n")


if __name__ == "__main__":
    main()
