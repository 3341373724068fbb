"""What every benchmark works with: the inputs and the stopwatch."""

import csv
import sys
from dataclasses import dataclass
from pathlib import Path

from . import programs
from .process import Stopwatch, output

LONG_FORMS = {  # the start of a FILE_SCHEMA, and the nearest long form in the corpus
    "CONFIG_CONTROL": "ap203",
    "AP203": "ap203e2",
    "AUTOMOTIVE": "ap214e3",
    "AP242": "ap242e4",
    "AP210": "ap210e2",
    "ELECTRONIC": "ap210e2",
    "IFC2X": "ifc2x3",
    "IFC4X3": "ifc4x3",
    "IFC4": "ifc4",
    "": "pdm",
}


@dataclass(frozen=True)
class ExchangeFile:
    name: str
    path: Path
    schema: Path
    instances: int

    @property
    def size(self) -> int:
        return self.path.stat().st_size


@dataclass(frozen=True)
class Bench:
    shared: Path

    @property
    def corpus(self) -> Path:
        return self.shared / "corpus"

    @property
    def stopwatch(self) -> Stopwatch:
        return Stopwatch(programs.stopwatch())

    @property
    def model_program(self) -> Path:
        return programs.model_program(self.corpus)

    def schema(self, name: str) -> Path:
        return self.corpus / f"long/{name}.exp"

    def files(self) -> dict[str, ExchangeFile]:
        """The corpus's exchange files, by their names without the extension."""
        files = {}
        with (self.corpus / "instances.tsv").open(encoding="utf-8") as table:
            for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
                path = self.corpus / row["file"]
                schema = next(
                    name for start, name in LONG_FORMS.items() if row["file_schema"].upper().startswith(start)
                )
                files[path.stem] = ExchangeFile(path.stem, path, self.schema(schema), int(row["instances"]))
        return files

    def enlarged(self, name: str, copies: int) -> ExchangeFile:
        """Makes the file unless it is there, and brings it into the page cache."""
        small = self.files()[name]
        path = programs.TARGET / f"inputs/{name}-{copies}{small.path.suffix}"
        if not path.exists():
            path.parent.mkdir(parents=True, exist_ok=True)
            draft = path.with_suffix(".draft")
            output([sys.executable, self.shared / "enlarge", small.path, str(copies), draft])
            draft.rename(path)
        with path.open("rb") as file:
            while file.read(1 << 20):
                pass
        return ExchangeFile(f"{name} × {copies}", path, small.schema, small.instances * copies)
