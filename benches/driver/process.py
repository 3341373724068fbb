"""Runs programs under the stopwatch."""

import json
import os
import shlex
import signal
import subprocess
import tempfile
from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from statistics import median
from typing import Any, TypeVar

Command = Sequence[str | Path]
Key = TypeVar("Key", bound=Hashable)

FEW_RUNS, SECONDS_FOR_FEW = 3, 12.0
MOST_RUNS, SECONDS_FOR_MOST = 21, 3.0


class Failure(Exception):
    """Something could not be built or measured."""


@dataclass(frozen=True)
class Job:
    command: Command
    environment: Mapping[str, str] = field(default_factory=dict)
    exit_codes: tuple[int, ...] = (0,)
    prepare: Callable[[], object] = lambda: None
    """Called before each run, off the clock."""
    time_limit: float = 180


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    peak_bytes: int
    stdout: str
    stderr: str

    def json(self) -> dict[str, Any]:
        try:
            return dict(json.loads(self.stdout))
        except ValueError as error:
            raise Failure(f"a program printed no JSON: {self.stdout[:200]}{self.stderr[-2000:]}") from error


def output(command: Command, environment: Mapping[str, str] | None = None) -> str:
    """Runs a step that is not measured. Its progress and errors go to the terminal."""
    try:
        variables = {**os.environ, **(environment or {})}
        return subprocess.run(command, env=variables, stdout=subprocess.PIPE, text=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError) as error:
        raise Failure(f"`{shlex.join(map(str, command))}` failed") from error


@dataclass(frozen=True)
class Stopwatch:
    program: Path

    def once(self, job: Job) -> Run:
        job.prepare()
        shown = shlex.join(map(str, job.command))
        with tempfile.TemporaryDirectory() as folder:
            result, stdout, stderr = (Path(folder, name) for name in ("result", "stdout", "stderr"))
            # Files, since a pipe would make the program wait for this script.
            with stdout.open("wb") as out, stderr.open("wb") as err:
                command, variables = [self.program, result, *job.command], {**os.environ, **job.environment}
                child = subprocess.Popen(command, env=variables, stdout=out, stderr=err, process_group=0)
            try:
                code = child.wait(job.time_limit)
            except subprocess.TimeoutExpired as error:
                raise Failure(f"`{shown}` did not end within {job.time_limit:.0f} s") from error
            finally:
                if child.poll() is None:
                    os.killpg(child.pid, signal.SIGKILL)
                    child.wait()
            messages = stderr.read_text(errors="replace")
            if code not in job.exit_codes or not result.exists():
                raise Failure(f"`{shown}` ended with {code}:\n{messages[-2000:]}")
            seconds, cpu_seconds, peak = result.read_text().split()
            return Run(float(seconds), float(cpu_seconds), int(peak), stdout.read_text(errors="replace"), messages)

    def repeat(self, jobs: Mapping[Key, Job]) -> dict[Key, list[Run]]:
        """Runs the jobs in turns, so that a disturbance hits them alike, until each has had its runs or its time."""
        runs: dict[Key, list[Run]] = {key: [] for key in jobs}
        for _ in range(MOST_RUNS):
            for key, job in jobs.items():
                allowed = SECONDS_FOR_FEW if len(runs[key]) < FEW_RUNS else SECONDS_FOR_MOST
                if sum(run.seconds for run in runs[key]) < allowed:
                    runs[key].append(self.once(job))
        return runs

    def compare(self, jobs: Mapping[Key, Job]) -> dict[Key, Run]:
        return {key: typical(runs) for key, runs in self.repeat(jobs).items()}


def typical(runs: Sequence[Run]) -> Run:
    """The median times, and the highest peak."""
    return replace(
        runs[-1],
        seconds=median(run.seconds for run in runs),
        cpu_seconds=median(run.cpu_seconds for run in runs),
        peak_bytes=max(run.peak_bytes for run in runs),
    )
