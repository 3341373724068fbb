"""The group `compile`: `check`, `generate` and `doc`."""

import shutil
import tempfile
from pathlib import Path

from .bench import Bench
from .process import Job
from .programs import TARGET, expressc, peers
from .tables import Section, at_least, at_most, cost, duration, megabytes, ratio, table


def against_espr(bench: Bench, ours: str, theirs: str, schemas: list[str]) -> tuple[str, float]:
    """The table, and how many times as fast we are on all the schemas together."""
    rows, our_total, their_total = [], 0.0, 0.0
    for name in schemas:
        file = bench.schema(name)
        jobs = {"expressc": Job([expressc(), ours, file]), "espr": Job([peers()["espr"], theirs, file])}
        us, espr = bench.stopwatch.compare(jobs).values()
        rows.append([name, *cost(us), *cost(espr), ratio(espr.seconds / us.seconds)])
        our_total += us.seconds
        their_total += espr.seconds
    rows.append(["together", duration(our_total), "", duration(their_total), "", ratio(their_total / our_total)])
    head = ["schema", f"`expressc {ours}`", "memory", f"espr, {theirs}", "memory", "our speed"]
    return table(head, rows), their_total / our_total


def check(bench: Bench) -> Section:
    comparison, speed = against_espr(bench, "check", "parse", ["ap203", "ap239-arm", "ifc4x3", "pdm"])
    runs = bench.stopwatch.compare(
        {name: Job([expressc(), "check", bench.schema(name)]) for name in ("ap203", "ap242e4")}
    )
    sizes = {name: bench.schema(name).stat().st_size for name in runs}
    rates = {name: sizes[name] / run.seconds for name, run in runs.items()}
    rows = [[name, megabytes(sizes[name]), *cost(run), f"{megabytes(rates[name])}/s"] for name, run in runs.items()]
    return Section(
        [comparison, table(["schema", "size", "`expressc check`", "memory", "rate"], rows)],
        [
            at_least("speed of `check` against espr's parse", speed, 5),
            at_least("bytes a second on ap242e4 against ap203", rates["ap242e4"] / rates["ap203"], 0.5),
        ],
        ("espr",),
    )


def generate(bench: Bench) -> Section:
    comparison, speed = against_espr(bench, "generate", "generate", ["ap203", "pdm"])
    return Section([comparison], [at_least("speed of `generate` against espr", speed, 1)], ("espr",))


def doc(bench: Bench) -> Section:
    schema, stopwatch = bench.schema("ap242e4"), bench.stopwatch
    with tempfile.TemporaryDirectory(dir=TARGET) as folder:
        code, site = Path(folder, "code.rs"), Path(folder, "site")
        runs = stopwatch.compare(
            {
                "generate": Job(
                    [expressc(), "generate", schema, "-o", code], prepare=lambda: code.unlink(missing_ok=True)
                ),
                "doc": Job(
                    [expressc(), "doc", schema, "-o", site], prepare=lambda: shutil.rmtree(site, ignore_errors=True)
                ),
            }
        )
        written = {
            "generate": code.stat().st_size,
            "doc": sum(file.stat().st_size for file in site.rglob("*") if file.is_file()),
        }
    rows = [[f"`expressc {name}`", *cost(run), megabytes(written[name])] for name, run in runs.items()]
    return Section(
        [table(["ap242e4", "time", "memory", "output"], rows)],
        [at_most("time of `doc` against `generate`", runs["doc"].seconds / runs["generate"].seconds, 10)],
    )
