"""Follows pages of the manual as a reader would, each in an empty folder: follow.py URL PAGE...

A comment on the line above a code block says what the reader does with it:

    <!-- write src/main.rs -->    saves the block as that file
    <!-- append Cargo.toml -->    adds the block to the end of that file
    <!-- run -->                  types each line that starts with `$ `, and expects the lines below it
    <!-- run, exit 1 -->          the same, where the last command ends with that code

In what a command is expected to print, `…` stands for any text, and a command with no lines below it may print
anything. The word URL in a block becomes the address of the repository. The commands under test must be on PATH.
"""

import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

MARKED_BLOCK = re.compile(
    r"^<!-- (?P<action>write|append|run),? ?(?P<argument>.*?) ?-->\n```\w*\n(?P<text>.*?)^```$",
    re.MULTILINE | re.DOTALL,
)
SECONDS_FOR_A_COMMAND = 900


class Mismatch(Exception):
    """The product did not do what the page says."""


@dataclass
class Reader:
    folder: Path

    def save(self, name: str, text: str, mode: str) -> None:
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        with file.open(mode, encoding="utf-8") as stream:
            stream.write(text)

    def type_session(self, session: str, last_exit_code: int) -> None:
        steps = re.split(r"^\$ ", session, flags=re.MULTILINE)[1:]
        if not steps:
            raise Mismatch(f"this block has no line that starts with `$ `:\n{session}")
        for number, step in enumerate(steps, start=1):
            command, _, expected = step.partition("\n")
            is_last = number == len(steps)
            self.type_command(command, expected, last_exit_code if is_last else 0)

    def type_command(self, command: str, expected: str, exit_code: int) -> None:
        if command.startswith("cd "):
            self.folder /= command.removeprefix("cd ")
            return
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=SECONDS_FOR_A_COMMAND,
        )
        if done.returncode != exit_code:
            raise Mismatch(f"`{command}` ends with {done.returncode}, not {exit_code}:\n{done.stdout}")
        if expected.strip() and not is_match(expected, done.stdout):
            raise Mismatch(f"`{command}` prints\n{done.stdout}\nbut the page has\n{expected}")


def is_match(expected: str, printed: str) -> bool:
    pieces = re.split(r"\s*…\s*", without_trailing_spaces(expected))
    pattern = ".*".join(re.escape(piece) for piece in pieces)
    return re.fullmatch(pattern, without_trailing_spaces(printed), re.DOTALL) is not None


def without_trailing_spaces(text: str) -> str:
    return "\n".join(line.rstrip() for line in text.strip().splitlines())


def follow(page: Path, url: str) -> None:
    blocks = list(MARKED_BLOCK.finditer(page.read_text(encoding="utf-8")))
    if not any(block["action"] == "run" for block in blocks):
        raise Mismatch("it has no block to run")
    with tempfile.TemporaryDirectory() as scratch:
        reader = Reader(Path(scratch))
        for block in blocks:
            text = re.sub(r"\bURL\b", url, block["text"])
            if block["action"] == "write":
                reader.save(block["argument"], text, "w")
            elif block["action"] == "append":
                reader.save(block["argument"], text, "a")
            else:
                exit_code = int(block["argument"].removeprefix("exit ") or 0)
                reader.type_session(text, exit_code)


def main() -> int:
    if len(sys.argv) < 3:
        print(__doc__, file=sys.stderr)
        return 2
    url, *pages = sys.argv[1:]
    status = 0
    for page in pages:
        try:
            follow(Path(page), url)
            print(f"{page} holds")
        except Mismatch as mismatch:
            print(f"{page}: {mismatch}", file=sys.stderr)
            status = 1
    return status


if __name__ == "__main__":
    sys.exit(main())
