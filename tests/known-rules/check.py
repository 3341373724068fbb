"""Checks the list of known rules against the published schemas: check.py EXPRESSC FOLDER...

The folders must hold every edition of the catalogue that the list speaks of. For each faulty rule, in each of its
editions, the sound file of cases.txt must break the rule, and have only known findings. If the entry has a condition, the
case's true breach must still be an error. Every name in the list must also be declared in one of its editions.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from fnmatch import fnmatch
from functools import cache
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
DATA = HERE.parents[1] / "crates/expressc/data"

Json = dict[str, Any]
# By the instance's name.
Records = dict[int, str]


@dataclass
class Edition:
    id: str
    schema: str
    size: int

    def is_among(self, patterns: list[str]) -> bool:
        return any(fnmatch(self.id, pattern) for pattern in patterns)


@dataclass
class Case:
    rule: str
    editions: list[str]
    sound: Records = field(default_factory=dict)
    breach: Records = field(default_factory=dict)


@dataclass
class Trial:
    """One file, and what its report must say of the rule."""

    rule: str
    is_sound: bool
    records: Records


def read_catalogue() -> list[Edition]:
    head, *rows = [line.split("\t") for line in (DATA / "catalogue.tsv").read_text().splitlines()]
    cells = [dict(zip(head, row)) for row in rows]
    return [Edition(row["id"], row["schema"], int(row["bytes"])) for row in cells]


def read_list() -> list[dict[str, str]]:
    unfolded = re.sub(r"\n +", " ", (DATA / "known-rules.txt").read_text())
    entries: list[dict[str, str]] = []
    for key, value in re.findall(r"^(\w+): (.*)$", unfolded, re.MULTILINE):
        if key == "names":
            entries.append({})
        entries[-1][key] = value
    return entries


def read_cases() -> tuple[Records, list[Case]]:
    shared: Records = {}
    cases: list[Case] = []
    target = shared
    for line in (HERE / "cases.txt").read_text().splitlines():
        if record := re.match(r"#(\d+)=", line):
            target[int(record[1])] = line
        elif line.startswith("case "):
            _, rule, *editions = line.split()
            cases.append(Case(rule, editions or ["*"]))
            target = cases[-1].sound
        elif line == "breach":
            target = cases[-1].breach
    return shared, cases


def completed(own: Records, changes: Records, shared: Records) -> Records:
    """The records, with the shared ones that they refer to."""
    available = shared | own | changes
    records: Records = {}
    wanted = [*own, *changes]
    while wanted:
        name = wanted.pop()
        if name not in records:
            records[name] = available[name]
            wanted += [int(other) for other in re.findall(r"#(\d+)", available[name])]
    return records


def trials(edition: Edition, entries: list[dict[str, str]]) -> Iterator[Trial]:
    shared, cases = read_cases()
    for entry in entries:
        if entry["class"] != "faulty" or not edition.is_among(entry["editions"].split()):
            continue
        for rule in entry["names"].split():
            case = next((one for one in cases if one.rule == rule and edition.is_among(one.editions)), None)
            if case is None:
                sys.exit(f"cases.txt has no case for {rule} in {edition.id}")
            yield Trial(rule, True, completed(case.sound, {}, shared))
            if "condition" in entry:
                yield Trial(rule, False, completed(case.sound, case.breach, shared))


def exchange_file(schema: str, records: Records) -> str:
    lines = [
        "ISO-10303-21;",
        "HEADER;",
        "FILE_DESCRIPTION((''),'2;1');",
        "FILE_NAME('','',(''),(''),'','','');",
        f"FILE_SCHEMA(('{schema}'));",
        "ENDSEC;",
        "DATA;",
        *(records[name] for name in sorted(records)),
        "ENDSEC;",
        "END-ISO-10303-21;",
    ]
    return "\n".join(lines) + "\n"


def validate(expressc: str, edition: Edition, schema: Path, files: list[Records]) -> list[Json]:
    with tempfile.TemporaryDirectory() as folder:
        for number, records in enumerate(files):
            Path(folder, f"{number:03}.stp").write_text(exchange_file(edition.schema, records))
        command = [expressc, "validate", folder, "--schema", str(schema), "--ignore-known", "--format", "json"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
    reports = [json.loads(line) for line in result.stdout.splitlines()]
    if [report["edition"] for report in reports] != [edition.id] * len(files):
        sys.exit(f"{schema} could not be used as {edition.id}:\n{result.stderr}")
    return reports


def faults_of(trial: Trial, report: Json) -> Iterator[str]:
    errors = [finding for finding in report["findings"] if finding["severity"] == "error"]
    if not trial.is_sound:
        if not any(error["rule"] == trial.rule for error in errors):
            yield "the true breach is no error"
        return
    if not any(finding["rule"] == trial.rule and finding["known"] == "faulty" for finding in report["findings"]):
        yield "the sound file has no finding that is known as faulty"
    for error in errors:
        yield f"the sound file has the error {error['rule']} at #{error['instance']}: {error['message']}"


def file_of(edition: Edition, folders: list[Path]) -> Path:
    """By its size. The command then confirms it by its hash."""
    for folder in folders:
        for file in folder.rglob("*.exp"):
            if file.stat().st_size == edition.size:
                return file
    sys.exit(f"none of the folders has {edition.id}")


@cache
def declarations(schema: Path) -> dict[str, str]:
    text = schema.read_text("latin-1").lower()
    found = re.finditer(r"^\s*(entity|type|rule)\s+(\w+)\b.*?end_\1", text, re.MULTILINE | re.DOTALL)
    return {one[2]: one[0] for one in found}


def is_declared(name: str, schema: Path) -> bool:
    declaration, _, member = name.partition(".")
    text = declarations(schema).get(declaration)
    return text is not None and (not member or bool(re.search(rf"\b{member}\s*:", text)))


def undeclared_names(entries: list[dict[str, str]], catalogue: list[Edition], folders: list[Path]) -> Iterator[str]:
    for entry in entries:
        # Such an entry may be about an entity that its editions lack.
        if entry.get("kind") == "entity":
            continue
        schemas = [file_of(one, folders) for one in catalogue if one.is_among(entry["editions"].split())]
        for name in entry["names"].split():
            if not any(is_declared(name, schema) for schema in schemas):
                yield name


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    expressc = sys.argv[1]
    folders = [Path(argument) for argument in sys.argv[2:]]
    entries = read_list()
    catalogue = read_catalogue()

    faults = [f"{name}: none of its editions declares it" for name in undeclared_names(entries, catalogue, folders)]
    count = 0
    for edition in catalogue:
        own = list(trials(edition, entries))
        if not own:
            continue
        reports = validate(expressc, edition, file_of(edition, folders), [trial.records for trial in own])
        for trial, report in zip(own, reports):
            faults += [f"{trial.rule} in {edition.id}: {fault}" for fault in faults_of(trial, report)]
        count += len(own)

    for fault in faults:
        print(fault)
    print(f"known rules: {count} files, {len(faults)} faults")
    sys.exit(1 if faults else 0)


if __name__ == "__main__":
    main()
