"""The group `materials`: long tables into STEP files, and back."""

from pathlib import Path

from .bench import Bench
from .process import Failure, Job
from .programs import TARGET, step_materials
from .tables import Section, at_most, cost, megabytes, table

LENGTHS = (10_000, 100_000)
HEADER = "product,batch,material,constituent,property,value,minimum,maximum,unit,uncertainty,temperature [°C],method"
ELEMENTS = ("C", "Si", "Mn", "P", "S")
TEMPERATURES = (20, 100, 200, 300, 400)


def certificate(length: int) -> Path:
    """A table with ten rows for each heat, and a hundred heats of each plate."""
    rows = [HEADER]
    for heat in range(length // 10):
        subject = f"plate {heat // 100},heat {heat},S355J2"
        for element in ELEMENTS:
            rows.append(f"{subject},{element},,0.{heat % 89 + 10},,1.6,%,,,")
        for degrees in TEMPERATURES:
            rows.append(f"{subject},,yield strength,{345 + heat % 97},345,,MPa,3.5,{degrees},ISO 6892")
    path = TARGET / f"inputs/certificate-{length}.csv"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def importing(bench: Bench) -> Section:
    sheets = {length: certificate(length) for length in LENGTHS}
    files = {length: sheet.with_suffix(".stp") for length, sheet in sheets.items()}
    imports = bench.stopwatch.compare(
        {length: Job([step_materials(), "import", sheets[length], "-o", files[length]]) for length in LENGTHS}
    )
    listings = bench.stopwatch.compare(
        {length: Job([step_materials(), "list", files[length], "--format", "csv"]) for length in LENGTHS}
    )
    rows = []
    for length in LENGTHS:
        if listings[length].stdout.count("\n") != length + 1:
            raise Failure(f"`list` does not give back the {length:,} rows that were imported")
        size = megabytes(files[length].stat().st_size)
        rows.append([f"{length:,}", size, *cost(imports[length]), *cost(listings[length])])
    targets = []
    for name, runs in {"import": imports, "list": listings}.items():
        short, long = runs.values()
        targets.append(at_most(f"{name}: time for ten times the rows", long.seconds / short.seconds, 15))
        targets.append(at_most(f"{name}: memory for ten times the rows", long.peak_bytes / short.peak_bytes, 12))
    return Section([table(["rows", "STEP file", "`import`", "memory", "`list`", "memory"], rows)], targets)
