"""The twin of multiply.script."""

import subprocess
from typing import Any

import pyautogui  # type: ignore[import-untyped]
import pyscreeze  # type: ignore[import-untyped]

pyautogui.PAUSE = 0
pyautogui.FAILSAFE = False
# This makes it capture the screen in its own process, which is the quickest of its ways.
pyscreeze.GNOMESCREENSHOT_EXISTS = True


def find(image: str) -> Any:
    return pyautogui.locateCenterOnScreen(f"Images/{image}.png", minSearchTime=10, confidence=0.98)


with subprocess.Popen(["galculator"]) as calculator:
    try:
        pyautogui.click(find("Keys/Seven"))
        pyautogui.click(find("Keys/Times"))
        pyautogui.write("6")
        pyautogui.click(find("Keys/Equals"))
        assert find("Answer")
    finally:
        calculator.terminate()
