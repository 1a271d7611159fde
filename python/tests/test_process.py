"""The package in a process: its imports, its threads and Ctrl-C."""

import os
import signal
import subprocess
import sys

import pytest

# A fit that would take many minutes. The other thread can see its threads only if it has the GIL.
LONG_JOB = """
import os, threading, time, hfray

def tell_when_running(idle):
    while len(os.listdir("/proc/self/task")) <= idle + 1:
        time.sleep(0.01)
    print("running", flush=True)

hfray.configure(threads=1)
scene = dict(tx="FN31", rx="FN85", time="2024-03-20", f107=150, kp=2, frequency_mhz=7, elevation_deg=20)
threading.Thread(target=tell_when_running, args=[len(os.listdir("/proc/self/task"))]).start()
try:
    hfray.trace(**scene, smoothing=dict(method="akp1991", spacing_km=100, max_iterations=1000, max_error=1e-9))
except KeyboardInterrupt:
    print("interrupted, and then", hfray.trace(**scene).rays[0].outcome)
"""

WITHOUT_PANDAS = """
import sys
sys.modules["pandas"] = sys.modules["xarray"] = None
import hfray
hfray.profile(at="JN58", time="2024-03-20", f107=150, kp=2).to_pandas()
"""

FORKED = """
import multiprocessing, hfray

def peak(f107):
    return hfray.link(tx="FN31", rx="FN85", time="2024-03-20", f107=f107, kp=2, paths=False)

first = peak(100)
with multiprocessing.get_context("fork").Pool(1) as pool:
    assert pool.map(peak, [100])[0].muf_mhz == first.muf_mhz
"""


@pytest.mark.skipif(not os.path.isdir("/proc/self/task"), reason="needs Linux")
def test_other_threads_run_during_a_job_and_ctrl_c_stops_it():
    # A shell starts a background job with SIGINT ignored, and children inherit that.
    code = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler); signal.alarm(60)" + LONG_JOB
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout.readline() == "running\n"
        child.send_signal(signal.SIGINT)
        assert child.stdout.read() == "interrupted, and then landed\n"


def test_only_numpy_is_needed():
    done = subprocess.run([sys.executable, "-c", WITHOUT_PANDAS], capture_output=True, text=True)
    assert done.stderr.endswith("ModuleNotFoundError: to_pandas needs pandas: pip install pandas\n")


@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_a_forked_process_can_run_jobs():
    subprocess.run([sys.executable, "-c", FORKED], check=True, timeout=120)
