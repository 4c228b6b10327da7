"""Writes a chain like those of single-cell biology: python cells.py CELLS out.mat

Cells lie in a cloud about a trunk with four branches, and each is joined to its 15 nearest. Steps
along the trunk or a branch are favoured. Three branches end in a fate, and one is a trap.
"""

import sys

import numpy as np
import scipy.io
import scipy.sparse as sp
from scipy.spatial import cKDTree

FORK, NEIGHBOURS, AXES = 0.4, 15, np.eye(10)


def main(count: int, path: str) -> None:
    random = np.random.default_rng(1)
    age, branch = random.random(count), random.integers(0, 4, count)
    outward = np.array([AXES[1], -AXES[1], AXES[2], -AXES[2]])[branch]
    centre = np.outer(np.minimum(age, FORK), AXES[0]) + np.maximum(age - FORK, 0)[:, None] * outward
    place = 3 * centre + 0.06 * random.normal(size=centre.shape)
    nearest = cKDTree(place).query(place, NEIGHBOURS + 1, eps=1.0)[1][:, 1:].ravel()
    cells = np.repeat(np.arange(count), NEIGHBOURS)
    links = sp.csr_array((np.ones(cells.size), (cells, nearest)), shape=(count, count))
    weights = (links + links.T).tocoo()
    step = place[weights.col] - place[weights.row]
    velocity = np.where((age < FORK)[:, None], AXES[0], outward)[weights.row]
    weights.data = np.exp(4 * (step * velocity).sum(axis=1) / np.linalg.norm(step, axis=1))
    fates = np.array([np.argsort(-age * (branch == k))[:30] for k in range(3)]) + 1.0
    scipy.io.savemat(path, {"W": weights.tocsc(), "fates": fates})


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
