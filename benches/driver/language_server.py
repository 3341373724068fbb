"""The benchmark `lsp`: how long the language server takes from an edit to the new diagnostics."""

import json
import subprocess
import threading
import time
from pathlib import Path
from statistics import median
from typing import Any

from .bench import Bench
from .process import Failure, Job
from .programs import expressc
from .tables import Section, at_most, duration, ratio, table

EDITS = 21
TIME_LIMIT = 120
TOP_MODULE = "iso/10303-0439-arm-*.exp"


class Editor:
    """The client's side of the Language Server Protocol, with one open file."""

    def __init__(self, server: subprocess.Popen[bytes], workspace: Path, file: Path) -> None:
        assert server.stdin and server.stdout
        self.to_server, self.from_server = server.stdin, server.stdout
        self.uri = file.as_uri()
        self.version = 0
        self.send(id=1, method="initialize", params={"rootUri": workspace.as_uri(), "capabilities": {}})
        self.send(method="initialized", params={})
        document = {"uri": self.uri, "languageId": "express", "version": 0, "text": file.read_text("latin-1")}
        self.send(method="textDocument/didOpen", params={"textDocument": document})
        self.await_diagnostics()

    def send(self, **message: Any) -> None:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        self.to_server.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.to_server.flush()

    def await_diagnostics(self) -> float:
        """The time at which those of the current version had arrived in full."""
        while header := self.from_server.readline():
            self.from_server.readline()
            body = self.from_server.read(int(header.split()[1]))
            arrived = time.perf_counter()
            parameters = json.loads(body).get("params", {})
            if parameters.get("uri") == self.uri and parameters.get("version") == self.version:
                return arrived
        raise Failure("the language server ended")

    def type_a_line_break(self) -> float:
        """The seconds until the diagnostics are there."""
        self.version += 1
        top = {"line": 0, "character": 0}
        change = {"range": {"start": top, "end": top}, "text": "\n"}
        parameters = {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]}
        start = time.perf_counter()
        self.send(method="textDocument/didChange", params=parameters)
        return self.await_diagnostics() - start


def seconds_after_an_edit(workspace: Path, file: Path) -> float:
    with subprocess.Popen([expressc(), "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        watchdog = threading.Timer(TIME_LIMIT, server.kill)
        watchdog.start()
        try:
            editor = Editor(server, workspace, file)
            return median(editor.type_a_line_break() for _ in range(EDITS))
        finally:
            watchdog.cancel()
            server.kill()


def lsp(bench: Bench) -> Section:
    cases = {
        "ap242e4": bench.schema("ap242e4"),
        "AP239's top module, among the 520 listings": next(bench.corpus.glob(TOP_MODULE)),
    }
    rows, targets = [], []
    for name, file in cases.items():
        job = Job([expressc(), "check", file, "-I", file.parent], exit_codes=(0, 1))
        check = bench.stopwatch.compare({name: job})[name].seconds
        edit = seconds_after_an_edit(file.parent, file)
        rows.append([name, duration(edit), duration(check), ratio(edit / check)])
        targets.append(at_most(f"diagnostics after an edit against `check`: {name}", edit / check, 2))
    return Section([table(["file", "from an edit to its diagnostics", "`expressc check`", "ratio"], rows)], targets)
