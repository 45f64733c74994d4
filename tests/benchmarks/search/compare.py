"""Times OpenCV's matchTemplate and reenact's search on one screenshot, and prints the ratios."""

import subprocess
import sys
import time
from pathlib import Path
from typing import Any

import cv2  # type: ignore[import-not-found]

SIZES = [(64, 24), (200, 60)]


def absent_image(screen: Any, width: int, height: int) -> Any:
    """The screen's busiest part of that size, mirrored: like what is there, but not there."""
    edges = cv2.Canny(screen, 100, 200).astype("float32")
    busy = cv2.boxFilter(edges, -1, (width, height), anchor=(0, 0))
    x, y = cv2.minMaxLoc(busy[:-height, :-width])[3]
    return cv2.flip(screen[y : y + height, x : x + width], 1)


def opencv_ms(screen: Any, image: Any) -> float:
    """The best of five rounds of TM_SQDIFF, which is the fastest of its methods."""
    rounds = []
    for _ in range(5):
        start = time.perf_counter()
        cv2.minMaxLoc(cv2.matchTemplate(screen, image, cv2.TM_SQDIFF))
        rounds.append(time.perf_counter() - start)
    return min(rounds) * 1000


def main(screenshot: Path) -> None:
    screen = cv2.imread(str(screenshot))
    paths, peers = [screenshot], {}
    for width, height in SIZES:
        name, image = f"{width}x{height}", absent_image(screen, width, height)
        paths.append(screenshot.with_name(f"{name}.png"))
        cv2.imwrite(str(paths[-1]), image)
        grey = [cv2.cvtColor(it, cv2.COLOR_BGR2GRAY) for it in (screen, image)]
        peers[name] = (opencv_ms(screen, image), opencv_ms(*grey))
        print(f"OpenCV {cv2.__version__}, {name}: colour and grey ms", *map(round, peers[name]))

    bench = ["cargo", "bench", "--quiet", "-p", "reenact-vision", "--bench", "search", "--"]
    output = subprocess.check_output([*bench, *(path.resolve() for path in paths)], text=True)
    times = {name: float(ms) for name, ms in (row.split("\t") for row in output.splitlines())}
    plain = times.pop("plain pass")
    print(f"one plain pass: {plain:.2f} ms\n")
    print("| search | ms | OpenCV colour / it | OpenCV grey / it | it / plain pass |")
    for name, ms in times.items():
        colour_ms, grey_ms = peers[name.split()[0]]
        ratios = f"{colour_ms / ms:.0f} | {grey_ms / ms:.0f} | {ms / plain:.1f}"
        print(f"| {name} | {ms:.2f} | {ratios} |")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
