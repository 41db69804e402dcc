import subprocess
import sys
from pathlib import Path


def test_the_program_of_an_earlier_release_runs():
    program = Path(__file__).parents[2] / "tests/released/dc0bf15/program.py"
    done = subprocess.run([sys.executable, program], capture_output=True, text=True, check=False)
    assert (done.stdout, done.stderr) == ("passed\n", "")
