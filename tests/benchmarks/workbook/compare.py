"""Times a Thistle binary and openpyxl on workbooks of several sizes."""

import os
import subprocess
import sys
from pathlib import Path

RUNS = int(os.environ.get("RUNS", "3"))


def measure_once(command: list[str]) -> tuple[float, float, str]:
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as reader:
        assert reader.stdout
        output = reader.stdout.read()
        _, status, usage = os.wait4(reader.pid, 0)
    assert status == 0, command
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output


def measure(command: list[str]) -> tuple[float, float, str]:
    """The least CPU time, the most memory that that run held in MB, and its output."""
    return min(measure_once(command) for _ in range(RUNS))


def main(folder: Path) -> None:
    here, book = Path(__file__).parent, str(folder / "orders.xlsx")
    ours = [str(folder / "column"), "run", "column.tpk", "--param", f"Path={book}"]
    theirs = [sys.executable, str(here / "column.py"), book]
    print("| rows | reenact | openpyxl | times as fast | openpyxl, streaming | times as fast |")
    for rows in (25_000, 50_000, 100_000, 200_000):
        # In a process of its own, since a child's peak memory starts at its parent's.
        subprocess.run([sys.executable, str(here / "orders.py"), book, str(rows)], check=True)
        seconds, megabytes, total = measure(ours)
        line = f"| {rows:,} | {seconds:.2f} s, {megabytes:.0f} MB |"
        for reader in ("default", "streaming"):
            peer_seconds, peer_megabytes, peer_total = measure([*theirs, reader])
            assert total == peer_total, (total, peer_total)
            line += f" {peer_seconds:.2f} s, {peer_megabytes:.0f} MB |"
            line += f" {peer_seconds / seconds:.1f} |"
        print(line, flush=True)


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
