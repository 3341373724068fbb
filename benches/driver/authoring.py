"""The benchmarks `fmt` and `flatten`, each against `check` on the same input."""

import shutil
import tempfile
from pathlib import Path

from .bench import Bench
from .process import Job
from .programs import TARGET, expressc
from .tables import Section, at_most, cost, ratio, table


def against_check(bench: Bench, command: str, jobs: dict[str, tuple[Job, Job]], limit: float) -> Section:
    """`jobs` has the job of `check` and that of the command, for each input."""
    rows, ratios = [], []
    for name, (check, ours) in jobs.items():
        checked, done = bench.stopwatch.compare({"check": check, command: ours}).values()
        ratios.append(done.seconds / checked.seconds)
        rows.append([name, *cost(checked), *cost(done), ratio(ratios[-1])])
    head = ["input", "`expressc check`", "memory", f"`expressc {command}`", "memory", "time against `check`"]
    return Section([table(head, rows)], [at_most(f"time of `{command}` against `check`", max(ratios), limit)])


def fmt(bench: Bench) -> Section:
    with tempfile.TemporaryDirectory(dir=TARGET) as folder:
        copy = Path(folder, "copy.exp")

        def jobs(schema: Path) -> tuple[Job, Job]:
            rewrite = Job([expressc(), "fmt", copy], prepare=lambda: shutil.copyfile(schema, copy))
            return Job([expressc(), "check", schema]), rewrite

        return against_check(bench, "fmt", {name: jobs(bench.schema(name)) for name in ("ifc4x3", "ap242e4")}, 3)


def flatten(bench: Bench) -> Section:
    modules = bench.corpus / "iso"
    [ap239] = modules.glob("10303-0439-arm-*.exp")
    inputs: dict[str, list[str | Path]] = {
        "AP239's modules": [ap239, "-I", modules],
        "ap242e4": [bench.schema("ap242e4")],
    }
    with tempfile.TemporaryDirectory(dir=TARGET) as folder:
        long_form = Path(folder, "long.exp")

        def jobs(arguments: list[str | Path]) -> tuple[Job, Job]:
            command = [expressc(), "flatten", *arguments, "-o", long_form]
            write = Job(command, prepare=lambda: long_form.unlink(missing_ok=True))
            return Job([expressc(), "check", *arguments]), write

        return against_check(bench, "flatten", {name: jobs(arguments) for name, arguments in inputs.items()}, 2)
