"""Writes golden.json: scikit-learn's PCA, FastICA and t-SNE on synthetic vectors.

Run from this folder: python3 golden.py
"""

import json

import numpy as np
from sklearn.decomposition import PCA, FastICA
from sklearn.manifold import TSNE
from sklearn.manifold._t_sne import _joint_probabilities_nn
from sklearn.neighbors import kneighbors_graph


def oriented(model: PCA | FastICA) -> PCA | FastICA:
    """Make the largest weight of each component positive."""
    w = model.components_
    w *= np.sign(w[np.arange(len(w)), abs(w).argmax(1)])[:, None]
    return model


def main() -> None:
    rng = np.random.default_rng(1)
    n = 150
    sources = np.c_[rng.uniform(-2, 2, n), rng.laplace(size=n), rng.choice([-1, 1], n)]
    x = (sources @ rng.standard_normal((3, 4)) + 0.05 * rng.standard_normal((n, 4)) + 5).round(4)
    queries = rng.normal(5, 1, (4, 4)).round(2)

    pca = oriented(PCA(3).fit(x))
    ica = oriented(FastICA(3, whiten="unit-variance", tol=1e-12, max_iter=5000, random_state=0).fit(x))
    graph = kneighbors_graph(x, 15, mode="distance").power(2)
    golden = {
        "vectors": x,
        "queries": queries,
        "pca": pca.transform(queries),
        "explained": pca.explained_variance_ratio_,
        "whitened": oriented(PCA(3, whiten=True).fit(x)).transform(queries),
        "icaWeights": ica.components_ / ica.transform(x).std(0, ddof=1)[:, None],
        "affinities": _joint_probabilities_nn(graph, 5, 0).toarray()[:3],
        "divergence": np.float64(TSNE(perplexity=20, n_iter=750, random_state=0).fit(x).kl_divergence_),
    }
    with open("golden.json", "w") as out:
        json.dump({name: values.round(10).tolist() for name, values in golden.items()}, out)
        out.write("\n")


if __name__ == "__main__":
    main()
