"""What `ReadOptions::keep_text` costs, on files of 100 MB."""

import tempfile
from functools import partial
from pathlib import Path
from statistics import median

from .bench import Bench, ExchangeFile
from .process import Command, Job
from .programs import TARGET
from .reading import large_files
from .tables import Section, at_most, cost, duration, megabytes, ratio, table


def seconds_to_save(bench: Bench, model: str, file: ExchangeFile) -> float:
    with tempfile.TemporaryDirectory(dir=TARGET) as folder:
        out = Path(folder, "saved")
        command: Command = [bench.model_program, model, "keep-and-save", file.path, out]
        runs = bench.stopwatch.repeat({model: Job(command, prepare=partial(out.unlink, missing_ok=True))})[model]
    return float(median(run.json()["write"] for run in runs))


def keep_text(bench: Bench) -> Section:
    rows, targets = [], []
    for model, file in large_files(bench).items():
        jobs = {task: Job([bench.model_program, model, task, file.path]) for task in ("read", "keep")}
        runs = bench.stopwatch.compare(jobs)
        plain, kept = runs["read"], runs["keep"]
        slowdown = kept.seconds / plain.seconds
        # Peaks vary by a few hundred kilobytes between runs, so the share is judged as it is printed.
        share_of_size = round((kept.peak_bytes - plain.peak_bytes) / file.size, 2)
        saving = seconds_to_save(bench, model, file)
        rows.append([file.name, megabytes(file.size), *cost(plain), *cost(kept), ratio(slowdown), duration(saving)])
        targets += [
            at_most(f"{file.name}: time with `keep_text` against without", slowdown, 1.3),
            at_most(f"{file.name}: memory for `keep_text` against the file's size", share_of_size, 1),
        ]
    head = ["file", "size", "reading", "memory", "with `keep_text`", "memory", "time against reading", "saving"]
    return Section([table(head, rows)], targets)
