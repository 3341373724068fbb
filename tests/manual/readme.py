"""Runs the README's first example: readme.py AP214_EDITION_3

The example needs a published schema. That is put into an empty cache, so that `--fetch` has nothing to download.
The command under test must be on PATH.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from follow import Mismatch, Reader

ROOT = Path(__file__).resolve().parents[2]
FIRST_EXAMPLE = re.compile(r"^<!-- first example -->\n```console\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    example = FIRST_EXAMPLE.search((ROOT / "README.md").read_text(encoding="utf-8"))
    if not example:
        sys.exit("README.md has no block that is marked as its first example")
    with tempfile.TemporaryDirectory() as cache:
        os.environ["EXPRESSC_CACHE"] = cache
        shutil.copy(sys.argv[1], Path(cache) / "ap214-ed3.exp")
        # This fails unless the copy counts as that edition, and so keeps the example off the network.
        subprocess.run(["expressc", "schema", "path", "ap214-ed3"], check=True, stdout=subprocess.DEVNULL)
        try:
            Reader(ROOT / "examples").type_session(example[1], last_exit_code=1)
        except Mismatch as mismatch:
            sys.exit(f"README.md: {mismatch}")
    print("README.md holds")


if __name__ == "__main__":
    main()
