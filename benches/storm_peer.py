"""Prints Storm's seconds and answer for the time-bounded question in a .mat file."""

import statistics
import sys
import time
from typing import Any

import numpy as np
import scipy.io
import scipy.sparse as sp
import stormpy
from stormpy import datastructures, models


def built(given: dict[str, Any]) -> Any:
    rates = sp.csr_array(given["Q"])
    rates = sp.coo_array(rates - sp.diags_array(rates.diagonal()))
    n = rates.shape[0]
    builder = datastructures.SparseMatrixBuilder(n, n, rates.nnz)
    for at in np.lexsort((rates.col, rates.row)):
        builder.add_next_value(int(rates.row[at]), int(rates.col[at]), float(rates.data[at]))
    labels = models.StateLabeling(n)
    for label, name in (("init", "start"), ("done", "target")):
        labels.add_label(label)
        labels.set_states(
            label, datastructures.BitVector(n, [int(i) - 1 for i in given[name].ravel()])
        )
    rewards = {}
    if "rewards" in given:
        rewards[""] = models.SparseRewardModel(given["rewards"].ravel().tolist())
    parts = models.SparseModelComponents(builder.build(), labels, rewards, rate_transitions=True)
    return models.SparseCtmc(parts)


def main() -> None:
    given = scipy.io.loadmat(sys.argv[1])
    model, horizon = built(given), float(given["time"].item())
    text = f'P=? [F<={horizon} "done"]' if given["target"].size else f"R=? [C<={horizon}]"
    question = stormpy.parse_properties(text)[0]
    seconds: list[float] = []
    while len(seconds) < 3 and sum(seconds) < 10:
        began = time.perf_counter()
        result = stormpy.model_checking(model, question, only_initial_states=True)
        seconds.append(time.perf_counter() - began)
    print(statistics.median(seconds), result.get_value(model.initial_states[0]))


if __name__ == "__main__":
    main()
