"""Finds controls of one gtk3-widget-factory with dogtail and with reenact, in turns."""

import importlib
import json
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

# From the start of the window's tree to its end.
CONTROLS = [
    ("Page 2", "radio button"),
    ("checkbutton", "check box"),
    ("togglebutton", "toggle button"),
    ("link button", "push button"),
    ("Ridge", "label"),
    ("page 3", "page tab"),
]
FINDS = 20
ROUNDS = 7


def by_dogtail(application: Any, name: str, role: str) -> float:
    start = time.perf_counter()
    for _ in range(FINDS):
        assert application.child(name, roleName=role).name == name
    return time.perf_counter() - start


def by_reenact(folder: Path, name: str, role: str, finds: int) -> float:
    wish = folder / "wish.json"
    wish.write_text(json.dumps({"STR": {"1": name, "2": role, "3": "x" * finds}}))
    command = ["./find", "run", "find.vu", "--target", "local", "--case-sensitive"]
    start = time.perf_counter()
    found = subprocess.check_output(command, cwd=folder, text=True)
    seconds = time.perf_counter() - start
    assert found == f"{name}\n" * finds, found
    return seconds


def measure(folder: Path) -> None:
    importlib.import_module("dogtail.config").config.logDebugToFile = False
    importlib.import_module("dogtail.config").config.logDebugToStdOut = False
    application = importlib.import_module("dogtail.tree").root.application("gtk3-widget-factory")
    # dogtail's own hook would write a fault to the log that was just turned off.
    sys.excepthook = sys.__excepthook__
    application.child(CONTROLS[-1][0])
    print("| control | dogtail, ms | reenact, ms | times as fast |\n| --- | --- | --- | --- |")
    totals = [0.0, 0.0]
    for name, role in CONTROLS:
        rounds = [
            (
                by_dogtail(application, name, role),
                by_reenact(folder, name, role, FINDS + 1),
                by_reenact(folder, name, role, 1),
            )
            for _ in range(ROUNDS)
        ]
        theirs, many, one = (min(times) * 1000 / FINDS for times in zip(*rounds, strict=True))
        totals = [totals[0] + theirs, totals[1] + many - one]
        row(f"{role} `{name}`", theirs, many - one)
    row("mean", totals[0] / len(CONTROLS), totals[1] / len(CONTROLS))


def row(what: str, theirs: float, ours: float) -> None:
    print(f"| {what} | {theirs:.1f} | {ours:.1f} | {theirs / ours:.1f} |", flush=True)


def main() -> None:
    started = [subprocess.Popen([it], stdout=sys.stderr) for it in ("openbox", "gtk3-widget-factory")]
    try:
        measure(Path(sys.argv[1]))
    finally:
        for process in reversed(started):
            process.terminate()
            process.wait()


if __name__ == "__main__":
    main()
