"""Writes reference.json: what scikit-learn makes of a small regression problem."""

import json
from pathlib import Path

import numpy as np
from sklearn import ensemble, linear_model, metrics, neighbors, preprocessing

rng = np.random.default_rng(0)
x = (rng.normal(size=(70, 4)) * [1, 10, 0.1, 1] + [0, 5, 0, 100]).round(3)
y = np.column_stack([np.sin(x[:, 0]) + x[:, 1] / 10, 3 * x[:, 0] * x[:, 2], x[:, 3]] + [x[:, 0] ** 2] * 2)
y = (y + rng.normal(size=y.shape) / 10).round(3)
(x, queries), (y, truth) = np.split(x, [62]), np.split(y, [62])
scaler = preprocessing.StandardScaler().fit(x)
z, standard_queries = scaler.transform(x), scaler.transform(queries)
ridge = linear_model.Ridge(3).fit(z, y).predict(standard_queries)
knn = neighbors.KNeighborsRegressor
predictions = {
    "ridge": ridge,
    "knn": knn().fit(x, y).predict(queries),
    "knn weighted": knn(3, weights="distance").fit(x, y).predict(queries),
    "knn manhattan": knn(4, weights="distance", p=1).fit(x, y).predict(queries),
    # This one is of the training vectors, on which the choice of a threshold within a gap does not show.
    "boosting": np.column_stack(
        [ensemble.GradientBoostingRegressor(n_estimators=5, max_depth=2, min_samples_leaf=4).fit(x, c).predict(x) for c in y.T]
    ),
}
forest = ensemble.RandomForestRegressor(3000, random_state=0).fit(x, y)
extra = ensemble.ExtraTreesRegressor(3000, random_state=0).fit(x, y)
predictions |= {"forest": forest.predict(queries), "extra trees": extra.predict(queries)}
rmse = np.sqrt(metrics.mean_squared_error(truth, ridge, multioutput="raw_values"))
scores = [
    metrics.r2_score(truth, ridge, multioutput="variance_weighted"),
    np.sqrt(metrics.mean_squared_error(truth, ridge)),
    np.mean(rmse / np.ptp(truth, axis=0)),
    metrics.mean_absolute_error(truth, ridge),
    np.mean([np.corrcoef(a, b)[0, 1] for a, b in zip(truth.T, ridge.T)]),
    metrics.r2_score(truth[:, 1], ridge[:, 1]),
]
reference = {
    "Vectors": x.tolist(),
    "Targets": y.tolist(),
    "Queries": queries.tolist(),
    "Truth": truth.tolist(),
    "Predictions": {name: p.round(10).ravel().tolist() for name, p in predictions.items()},
    "Importances": forest.feature_importances_.tolist(),
    "Scores": scores,
}
Path(__file__).with_suffix(".json").write_text(json.dumps(reference, separators=(",", ":")) + "\n")
