"""Runs the command under test."""

import os
import subprocess
from pathlib import Path


def step_materials(*arguments: str | Path) -> str:
    """What it prints. It must succeed."""
    done = subprocess.run([os.environ["STEP_MATERIALS"], *arguments], capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return done.stdout
