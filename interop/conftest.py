"""Fixtures for the tests in which other programs read our files, and we read theirs."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

LAUNCHER = Path(__file__).resolve().parent.parent / "macroion"

# The wheel's own entry point, which finds the MPI library of the mpich wheel.
LAMMPS = [sys.executable, "-c", "from lammps.executable import lmp; lmp()"]


def output_of(command, **options):
    """Runs a program, and fails the test with all that it printed unless it succeeds."""
    done = subprocess.run(command, capture_output=True, text=True, timeout=600, **options)
    assert done.returncode == 0, f"{command} failed:\n{done.stdout}\n{done.stderr}"
    return done.stdout


@pytest.fixture(scope="session")
def macroion():
    """macroion(*words) runs this checkout's command, and returns its parsed JSON output."""

    def run(*words):
        return json.loads(output_of([LAUNCHER, *map(str, words), "--format", "json"]))

    return run


@pytest.fixture(scope="session")
def run_lammps():
    """run_lammps(script, folder) runs LAMMPS input text in a folder, and returns its output."""

    def run(script, folder):
        (Path(folder) / "in.lammps").write_text(script)
        return output_of([*LAMMPS, "-in", "in.lammps", "-log", "none", "-nocite"], cwd=folder)

    return run
