"""The group `release`: this checkout's command beside that of the last release."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from .bench import Bench, ExchangeFile
from .process import Failure, Job, Run
from .programs import RELEASE, expressc, released_expressc
from .tables import Section, at_least, at_most, cost, duration, ratio, table
from .validating import HOUSE, findings

NO_SLOWER = 1 / 1.1
"""Within a tenth of the release's time."""


@dataclass(frozen=True)
class Comparison:
    work: str
    now: Run
    released: Run
    least_speed: float

    @property
    def speed(self) -> float:
        return self.released.seconds / self.now.seconds


def jobs(*arguments: str | Path) -> dict[str, Job]:
    programs = {"now": expressc(), "released": released_expressc()}
    return {name: Job([program, *arguments], exit_codes=(0, 1)) for name, program in programs.items()}


def validation_jobs(file: ExchangeFile, *options: str) -> dict[str, Job]:
    return jobs("validate", file.path, "--schema", file.schema, "--format", "json", *options)


def compiling(bench: Bench, command: str, least_speed: float) -> Comparison:
    runs = bench.stopwatch.compare(jobs(command, bench.schema("ap242e4")))
    return Comparison(f"`{command}`, ap242e4", runs["now"], runs["released"], least_speed)


def validating(bench: Bench, file: ExchangeFile, least_speed: float) -> Comparison:
    runs = bench.stopwatch.compare(validation_jobs(file))
    for run in runs.values():
        findings(file, run)
    return Comparison(f"`validate`, {file.name}", runs["now"], runs["released"], least_speed)


def validating_with_generated_code(bench: Bench, file: ExchangeFile, least_speed: float) -> Comparison:
    generated = Job([bench.model_program, "ifc4", "validate", file.path])
    runs = bench.stopwatch.compare({"now": generated, "released": validation_jobs(file)["released"]})
    work = f"generated code against the released command, {file.name}"
    return Comparison(work, runs["now"], runs["released"], least_speed)


def validating_each_step_file(bench: Bench, least_speed: float) -> Comparison:
    files = [file for file in bench.files().values() if file.path.parent.name == "step"]
    runs: dict[str, list[Run]] = {"now": [], "released": []}
    for file in files:
        for name, job in validation_jobs(file).items():
            runs[name].append(bench.stopwatch.once(job))
    work = f"`validate`, {len(files)} STEP files, one process each"
    return Comparison(work, in_sum(runs["now"]), in_sum(runs["released"]), least_speed)


def in_sum(runs: Sequence[Run]) -> Run:
    return Run(
        seconds=sum(run.seconds for run in runs),
        cpu_seconds=sum(run.cpu_seconds for run in runs),
        peak_bytes=max(run.peak_bytes for run in runs),
        stdout="",
        stderr="",
    )


def seconds_of_reading(run: Run) -> float:
    stage = re.search(r"([\d.]+) (ms|s) +reading", run.stderr)
    if not stage:
        raise Failure(f"`--timings` does not give the time of reading:\n{run.stderr[-2000:]}")
    return float(stage[1]) / (1000 if stage[2] == "ms" else 1)


def release(bench: Bench) -> Section:
    house = bench.enlarged(HOUSE, 40)
    part = bench.enlarged("nist-ctc02-ap242", 20)
    comparisons = [
        compiling(bench, "check", NO_SLOWER),
        compiling(bench, "generate", 2),
        validating(bench, house, 2),
        validating(bench, part, 4),
        validating_each_step_file(bench, 3),
        validating_with_generated_code(bench, house, 2.5),
    ]
    rows = [[it.work, *cost(it.now), *cost(it.released), ratio(it.speed)] for it in comparisons]
    targets = [at_least(f"{it.work}: speed against the release", it.speed, it.least_speed) for it in comparisons]
    for it in comparisons:
        growth = it.now.peak_bytes / it.released.peak_bytes
        targets.append(at_most(f"{it.work}: memory against the release", growth, 1))

    for file in (house, part):
        runs = bench.stopwatch.repeat(validation_jobs(file, "--no-rules", "--timings"))
        now = median(map(seconds_of_reading, runs["now"]))
        released = median(map(seconds_of_reading, runs["released"]))
        work = f"reading alone, {file.name}"
        rows.append([work, duration(now), "", duration(released), "", ratio(released / now)])
        targets.append(at_least(f"{work}: speed against the release", released / now, NO_SLOWER))

    head = ["work", "now", "memory", f"release {RELEASE}", "memory", "our speed"]
    return Section([table(head, rows)], targets)
