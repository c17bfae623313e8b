"""Writes golden.json: scikit-learn's and XGBoost's models on a synthetic set.

Run from this folder: python3 golden.py
"""

import json

import numpy as np
from sklearn.ensemble import ExtraTreesClassifier, RandomForestClassifier
from sklearn.tree import DecisionTreeClassifier
from xgboost import XGBClassifier

Classifier = DecisionTreeClassifier | RandomForestClassifier | ExtraTreesClassifier | XGBClassifier
Answer = dict[str, list[float]]


def draw(rng: np.random.Generator, n: int) -> tuple[np.ndarray, np.ndarray]:
    """Three classes; the last feature is noise. Values are exact in float32."""
    labels = rng.integers(3, size=n)
    centres = np.array([[1.0, 0.0, 0.3, 0.0], [-1.0, 1.0, 0.0, 0.0], [0.0, -1.0, -0.3, 0.0]])
    return np.round(16 * (centres[labels] + rng.standard_normal((n, 4)))), labels


def answer(model: Classifier, x: np.ndarray, y: np.ndarray, queries: np.ndarray) -> Answer:
    model.fit(x, y)
    return {
        "scores": model.predict_proba(queries).astype(float).ravel().round(7).tolist(),
        "importances": model.feature_importances_.astype(float).round(7).tolist(),
    }


def untied(x: np.ndarray, y: np.ndarray, queries: np.ndarray, **options: int) -> Answer:
    """A tree that is the same for every seed, so no tie between features shaped it."""
    first, *others = (answer(DecisionTreeClassifier(random_state=s, **options), x, y, queries) for s in range(30))
    assert all(other == first for other in others), options
    return first


def boosted(**options: float) -> XGBClassifier:
    # XGBoost 2 would fit the starting logits if base_score were not given.
    return XGBClassifier(tree_method="hist", base_score=0.5, n_jobs=1, **options)


def main() -> None:
    rng = np.random.default_rng(1)
    x, y = draw(rng, 300)
    queries = draw(rng, 20)[0] + rng.choice([0, 0.25, 0.5, 0.75], size=(20, 4))
    tuned = boosted(n_estimators=20, learning_rate=0.1, max_depth=3, reg_lambda=2.5, min_child_weight=4, gamma=1.5)
    models = {
        "shallow tree": untied(x, y, queries, max_depth=3),
        "large leaves": untied(x, y, queries, min_samples_leaf=25),
        "large splits": untied(x, y, queries, min_samples_split=70),
        "forest": answer(RandomForestClassifier(20000, random_state=0), x, y, queries),
        "extra trees": answer(ExtraTreesClassifier(20000, random_state=0), x, y, queries),
        "boosting": answer(boosted(), x, y, queries),
        "binary boosting": answer(boosted(), x, np.minimum(y, 1), queries),
        "tuned boosting": answer(tuned, x, y, queries),
    }
    golden = {"vectors": x.astype(int).tolist(), "labels": y.tolist(), "queries": queries.tolist(), "models": models}
    with open("golden.json", "w") as out:
        json.dump(golden, out, separators=(",", ":"))
        out.write("\n")


if __name__ == "__main__":
    main()
