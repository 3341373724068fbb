"""Runs the command under test."""

import os
import subprocess
from pathlib import Path


def run(*arguments: str | Path) -> subprocess.CompletedProcess[str]:
    """It must succeed."""
    done = subprocess.run([os.environ["STEP_MATERIALS"], *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done


def step_materials(*arguments: str | Path) -> str:
    """What it prints."""
    return run(*arguments).stdout
