"""Threads, signals, other processes and progress."""

import multiprocessing
import signal
import subprocess
import sys
import threading
import time

import mfpt
import pytest
from support import assert_digits, random_chain

# Stepping this would take minutes.
LONG_CALL = """
import mfpt, numpy, scipy.sparse
P = scipy.sparse.diags([numpy.ones(99_999)] * 2, offsets=[-1, 1])
print("ready", flush=True)
try:
    mfpt.cdf(P, 0, 1e6, kind="weights")
except KeyboardInterrupt:
    print("stopped", mfpt.kemeny([[1]]), flush=True)
"""


def test_ctrl_c_raises_within_a_second():
    with subprocess.Popen(
        [sys.executable, "-c", LONG_CALL],
        stdout=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as child:
        try:
            assert child.stdout.readline() == "ready\n"
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=1)[0] == "stopped 0.0\n"
        finally:
            child.kill()


def test_other_threads_run_during_a_call():
    """The interpreter is told never to take the lock away, so only the call can give it up."""
    P, order = random_chain(1000), []
    interval = sys.getswitchinterval()
    sys.setswitchinterval(100)
    worker = threading.Thread(target=lambda: order.append(mfpt.matrix(P, threads=1).shape))
    worker.start()
    order.append("meanwhile")
    worker.join()
    sys.setswitchinterval(interval)
    assert order == ["meanwhile", P.shape]


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_multiprocessing(method):
    P = random_chain(400)
    want = mfpt.matrix(P)
    with multiprocessing.get_context(method).Pool(2) as pool:
        for got in pool.map_async(mfpt.matrix, [P, P]).get(60):
            assert_digits(got, want)
        with pytest.raises(mfpt.InputError):
            pool.apply_async(mfpt.matrix, [2 * P]).get(60)


@pytest.mark.parametrize("has_tqdm", [True, False])
def test_progress(has_tqdm, capsys, monkeypatch):
    if not has_tqdm:
        monkeypatch.setitem(sys.modules, "tqdm.auto", None)
    mfpt.matrix(random_chain(300), progress=True)
    assert "mfpt:   0%" in capsys.readouterr().err


def test_only_numpy_is_imported():
    code = "import mfpt, sys; mfpt.time_to([[1]], 0); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "numpy" in loaded
    assert not {"scipy", "pandas", "matplotlib", "tqdm"} & set(loaded)
