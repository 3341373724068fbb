"""The group `read`: `Model::read` and `Model::write` on files of 100 MB."""

import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from .bench import Bench, ExchangeFile
from .process import Command, Failure, Job, Run
from .programs import TARGET, ifcopenshell, peers
from .tables import Section, at_least, at_most, cost, duration, megabytes, ratio, table

READ, VISIT, FLOOR = "`Model::read`", "`Model::read`, then `get` every point", "the floor: read the file, count `;`"
ONE_THREAD = {"RAYON_NUM_THREADS": "1"}


def large_files(bench: Bench) -> dict[str, ExchangeFile]:
    """By the name of their model in `model-program`."""
    return {"ap242": bench.enlarged("nist-ctc02-ap242", 50), "ifc4": bench.enlarged("archicad20-fzk-haus-ifc4", 40)}


def threaded_readers(bench: Bench, model: str, file: Path) -> dict[str, Command]:
    return {
        READ: [bench.model_program, model, "read", file],
        VISIT: [bench.model_program, model, "visit", file],
        "openbim-step, owned": [peers()["openbim-step"], "owned", file],
        "openbim-step, borrowed": [peers()["openbim-step"], "borrowed", file],
        "ifc-lite-core": [peers()["ifc-lite-core"], file],
    }


def sequential_readers(model: str, file: Path) -> dict[str, Command]:
    typed = (
        {"step-io": [peers()["step-io"], file]} if model == "ap242" else {"IfcOpenShell": ifcopenshell("read", file)}
    )
    return {**typed, FLOOR: [peers()["floor"], file]}


def lead(runs: dict[str, Run]) -> float:
    """How many times as fast `Model::read` is as the fastest peer."""
    return min(run.seconds for name, run in runs.items() if name not in (READ, VISIT, FLOOR)) / runs[READ].seconds


def readers(bench: Bench) -> Section:
    blocks, targets = [], []
    for model, file in large_files(bench).items():
        threaded, sequential = threaded_readers(bench, model, file.path), sequential_readers(model, file.path)
        jobs = {(name, "all"): Job(command) for name, command in (threaded | sequential).items()}
        jobs |= {(name, "one"): Job(command, ONE_THREAD) for name, command in threaded.items()}
        runs = bench.stopwatch.compare(jobs)

        reports = {name: runs[name, "all"].json() for name in threaded | sequential}
        counts = {name: report["instances"] for name, report in reports.items() if "instances" in report}
        lost = {name: file.instances - count for name, count in counts.items() if count != file.instances}
        if READ in lost:
            raise Failure(f"{READ} found {counts[READ]} of the {file.instances} instances of {file.name}")
        on_all = {name: runs[name, "all"] for name in threaded | sequential if name not in lost}
        on_one = {name: runs.get((name, "one"), run) for name, run in on_all.items()}

        rows = [
            [name, *cost(run), ratio(run.seconds / on_all[READ].seconds)]
            + [*cost(on_one[name]), ratio(on_one[name].seconds / on_one[READ].seconds)]
            for name, run in on_all.items()
        ]
        points = on_all[VISIT].json()["points"]
        caption = f"{file.name}: {megabytes(file.size)}, {file.instances:,} instances, {points:,} points."
        caption += "".join(f" {name} is left out: it fails on {count:,} records." for name, count in lost.items())
        head = ["reader", "all threads", "memory", "against ours", "one thread", "memory", "against ours"]
        blocks += [caption, table(head, rows)]
        targets += [
            at_least(f"{file.name}: speed against the fastest peer", lead(on_all), 2),
            at_most(f"{file.name}: memory against the file's size", on_all[READ].peak_bytes / file.size, 2.5),
        ]
    return Section(blocks, targets, ("openbim-step", "ifc-lite-core", "step-io", "IfcOpenShell"))


def write(bench: Bench) -> Section:
    rows, targets = [], []
    for model, file in large_files(bench).items():
        with tempfile.TemporaryDirectory(dir=TARGET) as folder:
            out = Path(folder, "written")
            command: Command = [bench.model_program, model, "write", file.path, out]
            runs = bench.stopwatch.repeat({model: Job(command, prepare=partial(out.unlink, missing_ok=True))})[model]
            written = out.stat().st_size
        reading, writing = (median(run.json()[stage] for run in runs) for stage in ("read", "write"))
        peak = max(run.peak_bytes for run in runs)
        rows.append([file.name, duration(reading), duration(writing), megabytes(written), megabytes(peak)])
        targets.append(at_least(f"{file.name}: speed of `write` against `read`", reading / writing, 1))
    return Section([table(["file", "`Model::read`", "`Model::write`", "output", "memory for both"], rows)], targets)
