import subprocess
import sys

import pytest

SIGNALLED_IN_A_FINALISER = """
import signal, time
from conformance.interrupts import interrupt_on_termination

class Finalised:
    def __del__(self):
        signal.raise_signal(signal.{name})

signal.signal(signal.SIGINT, signal.default_int_handler)
interrupt_on_termination()
try:
    Finalised()
    time.sleep(30)
except KeyboardInterrupt:
    print("ended")
"""
HELPERS_SIGNALLED_WHILE_THEY_IMPORT = """
import signal
from conformance.grading.batch import Request, Settings
from conformance.grading.jobs import run_here

signal.signal(signal.SIGINT, signal.default_int_handler)
if __name__ == "__main__":
    request = Request("bwt", "rotations", Settings(), cases=({"text": "ab$"},))
    print([result.verdict for _, result in run_here([request, request])])
else:
    signal.raise_signal(signal.SIGINT)
"""


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_is_not_lost_in_a_finaliser(name):
    code = SIGNALLED_IN_A_FINALISER.format(name=name)
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("ended\n", "")


def test_helpers_leave_ctrl_c_to_the_parent_from_their_start(tmp_path):
    (tmp_path / "main.py").write_text(HELPERS_SIGNALLED_WHILE_THEY_IMPORT)
    command = [sys.executable, tmp_path / "main.py"]
    done = subprocess.run(command, capture_output=True, text=True, timeout=120)
    assert (done.stdout, done.stderr) == ("['pass', 'pass']\n", "")
