import functools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
import seamlight
from PIL import Image

IMAGE = np.random.default_rng(1).integers(0, 256, (400, 400, 3), np.uint8)


def test_ctrl_c_stops_a_long_call_and_leaves_no_thread(request):
    # A shell's background job starts with Ctrl-C ignored.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    request.addfinalizer(lambda: signal.signal(signal.SIGINT, inherited))
    seen = []

    def interrupt_once(done):
        seen.append(done)
        if len(seen) == 2:
            os.kill(os.getpid(), signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        seamlight.carve(np.tile(IMAGE, (4, 4, 1)), 10, energy="entropy", progress=interrupt_once)
    assert seen[-1] < 0.5 and threading.active_count() == 1


def test_other_threads_run_during_a_call():
    # With so long an interval, this thread gets its turn only where the other lets go of the lock itself.
    interval, finished = sys.getswitchinterval(), threading.Event()
    sys.setswitchinterval(1000)
    try:
        worker = threading.Thread(target=lambda: (seamlight.carve(IMAGE, 100, energy="hog"), finished.set()))
        worker.start()
        turns = 0
        while not finished.wait(0.001):
            turns += 1
        worker.join()
    finally:
        sys.setswitchinterval(interval)
    assert turns > 20


def test_functions_pickle_and_work_after_a_fork():
    job = functools.partial(seamlight.carve, width=380, threads=2)
    expected = job(IMAGE)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        assert all(np.array_equal(result, expected) for result in pool.map(job, [IMAGE] * 3))


def test_the_dask_example_on_a_local_cluster(tmp_path):
    for name in "ab":
        Image.fromarray(IMAGE[:300]).save(tmp_path / f"{name}.png")
    (tmp_path / "bad.png").write_bytes(b"text")
    script = Path(__file__).parents[1] / "examples/dask_thumbnails.py"
    run = subprocess.run(
        [sys.executable, script, tmp_path, tmp_path / "out"], capture_output=True, encoding="utf-8"
    )
    assert run.returncode == 1 and "2 done, 1 failed" in run.stdout, run.stderr
    assert np.array_equal(Image.open(tmp_path / "out/a.png.png"), seamlight.retarget(IMAGE[:300], 256, 256))
