"""Times a Selescript binary and Selenium's client on tables of several sizes."""

import os
import subprocess
import sys
import time
from pathlib import Path


def measure(command: list[str]) -> tuple[str, float, float]:
    """The output, the wall time, and the CPU time of the client without its driver and browser."""
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as client:
        assert client.stdout
        output = client.stdout.read()
        # Until it is reaped, its own times can be told from its children's.
        os.waitid(os.P_PID, client.pid, os.WEXITED | os.WNOWAIT)
        wall = time.perf_counter() - start
        fields = Path(f"/proc/{client.pid}/stat").read_text().rsplit(") ", 1)[1].split()
    assert client.returncode == 0, command
    return output, wall, (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def main(folder: Path) -> None:
    page, address = folder / "table.html", folder / "address.txt"
    address.write_text(page.as_uri())
    ours = [str(folder / "table"), "run", "table.ss", "--chrome", "-i", str(address)]
    theirs = [sys.executable, str(Path(__file__).parent / "table.py"), page.as_uri()]
    print("| rows | reenact s | Selenium s | times as fast | reenact CPU s | Selenium CPU s |")
    for rows in (500, 1000, 2000):
        cells = (f"<tr><td>Item {row}<td>{row * 7}" for row in range(rows))
        page.write_text(f"<!doctype html><table>{''.join(cells)}</table>")
        (output, wall, cpu), (peer_output, peer_wall, peer_cpu) = measure(ours), measure(theirs)
        assert output == peer_output and output.count("\n") == rows
        times = f"{wall:.1f} | {peer_wall:.1f} | {peer_wall / wall:.1f}"
        print(f"| {rows} | {times} | {cpu:.2f} | {peer_cpu:.2f} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
