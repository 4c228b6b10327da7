"""Each question and keyword reaches the library, with and without labels."""

from enum import Enum
from pathlib import Path

import mfpt
import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from support import RUIN, assert_digits, random_chain

INF = np.inf
LINE = np.array([[-1.0, 1, 0], [1, -2, 1], [0, 1, -1]])


@pytest.mark.parametrize("form", [np.asarray, sparse.csr_array, sparse.csc_matrix])
def test_questions(form):
    P, Q = form(RUIN), form(LINE)
    assert_digits(mfpt.time_to(P, [0, 3], variance=True), [[0, 2, 2, 0]] * 2)
    assert_digits(mfpt.time_to(P, 3, conditional=True, avoid=1), [INF, INF, 1, 0])
    assert_digits(mfpt.time_to(P, [0, 3], start=[0.5, 0.5, 0, 0], holding_times=3), 3)
    both = mfpt.time_to(P, {"lose": 0, "win": [3]}, conditional=True, origin=1, variance=True)
    assert_digits(both, [[5 / 3, 8 / 3], [16 / 9, 16 / 9]])
    assert_digits(mfpt.time_to(P, [0, 3], rewards=[0, -3, 0, 0]), [0, -4, -2, 0])
    assert_digits(mfpt.time_to(P, [0, 3], rewards=form(np.eye(4, k=1, dtype="f4"))), [0, 1, 1, 0])
    assert_digits(mfpt.hitprob(P, {"lose": 0, "win": 3})[1], [2 / 3, 1 / 3])
    assert_digits(mfpt.visits(P, 3)[1], [INF, 4 / 3, 2 / 3, 0])
    assert_digits(mfpt.cdf(P, 3, [2, INF])[1], [1 / 4, 1 / 3])
    assert_digits(mfpt.survival(P, 3, 2, conditional=True), [1, 1 / 4, 1 / 4, 0])
    assert_digits(mfpt.density(P, 3, 2, origin=1), 1 / 4)
    assert_digits(mfpt.quantile(P, 3, [0.25, 0.5], origin=1), [2, INF])
    assert_digits(mfpt.stationary(P), [[1, 0, 0, 0], [0, 0, 0, 1]])
    assert_digits(mfpt.matrix(Q, kind="rates", rows=[2], columns=[0, 2], diagonal="zero"), [[3, 0]])
    assert_digits(mfpt.matrix(Q, kind="rates", start=[0.5, 0.5, 0], columns=2, threads=1), 2.5)
    assert_digits(mfpt.kemeny(Q, kind="rates"), 4 / 3)
    found = mfpt.flux(Q, 0, 2, kind="rates")
    assert_digits([found.forward, found.backward], [[0, 0.5, 1], [1, 0.5, 0]])
    assert_digits(
        [found.total, found.rate, found.flux[0, 1], found.net[1, 2]], np.array([1, 2, 1, 1]) / 6
    )
    assert type(found.net) is type(Q)


@pytest.mark.parametrize(
    "labels", [list("abcd"), [3, 2, 1, 0], [(0, "x"), (0, "y"), (1, "x"), (1, "y")]]
)
def test_states_go_by_label(labels):
    a, b, c, d = labels
    index = pd.Index(labels)
    P = pd.DataFrame(RUIN, index=index, columns=index).iloc[:, [2, 0, 3, 1]]
    assert_digits(mfpt.hitprob(P, d).loc[[b, c]], [1 / 3, 2 / 3])
    fates = mfpt.hitprob(P, {"lose": [a], "win": d})
    assert fates.index.equals(index)
    assert_digits(fates["win"].loc[[b]], [1 / 3])
    ends = pd.Series([False, True, True, False], index=index[[1, 0, 3, 2]])
    rewards = pd.Series([3.0, 0, 0, 0], index=index[[1, 0, 3, 2]])
    assert_digits(mfpt.time_to(P, ends, rewards=rewards, start={b: 1}), 4)
    assert_digits(mfpt.time_to(P, [a, d], rewards=P, origin=b), 1)
    assert mfpt.matrix(P, rows=[d, a], columns=a).to_dict() == {d: INF, a: 1}
    assert mfpt.cdf(P, d, [1, 2], origin=b).to_dict() == {1: 0, 2: 0.25}
    assert mfpt.visits(P, [a, d]).columns.equals(index)


@pytest.mark.parametrize("dtype", [float, pd.SparseDtype(float, 0)])
def test_the_long_run_is_labelled(dtype):
    Q = pd.DataFrame(LINE, index=list("abc"), columns=list("abc")).astype(dtype)
    assert_digits(mfpt.stationary(Q, kind="rates")["b"], 1 / 3)
    assert_digits(mfpt.flux(Q, "a", "c", kind="rates").net.loc["a"].to_numpy(float), [0, 1 / 6, 0])


def test_the_paper():
    P = mfpt.paper.testproblem("TP2")
    double, single = (mfpt.paper.procedure(2, P.astype(dtype)) for dtype in ("f8", "f4"))
    assert single.dtype == "f4"
    assert_digits(double, mfpt.matrix(P), 9)
    measures = mfpt.paper.errors(P, double, single)
    assert 3 < measures["ANED"] < 7
    assert measures["ORED"] < 1e-6 * measures["ORES"]


def test_extra_precision():
    case = Path(__file__).parents[1] / "cases" / "double-well"
    P, M = np.loadtxt(case / "P.txt"), np.loadtxt(case / "M.txt")
    assert np.array_equal(mfpt.matrix(P, precision="extra"), M)
    assert np.array_equal(mfpt.time_to(P, 0, precision="extra")[1:], M[1:, 0])
    with pytest.raises(mfpt.InputError, match="extra"):
        mfpt.kemeny(P, precision="quad")


@pytest.mark.parametrize("form", [np.str_, lambda word: Enum("Word", {"IT": word}, type=str).IT])
@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("kind", ["weights", "rates"]),
        ("diagonal", ["return", "zero"]),
        ("precision", ["standard", "extra"]),
    ],
)
def test_a_word_may_be_any_string(form, name, words):
    W = random_chain(30) * (1 - np.eye(30))
    times = [mfpt.matrix(W, **{"kind": "weights", name: word}) for word in words]
    assert not np.array_equal(*times)
    for word, want in zip(words, times, strict=True):
        assert np.array_equal(mfpt.matrix(W, **{"kind": "weights", name: form(word)}), want)
