"""What table.ss does, with Selenium's client."""

import os
import shutil
import sys

from selenium import webdriver  # type: ignore[import-not-found]

options = webdriver.ChromeOptions()
options.binary_location = shutil.which("chromium")
quiet = ["background-networking", "component-update", "dev-shm-usage", "gpu", "quic", "sync"]
flags = ["headless", "no-first-run", "window-size=1280,800", *(f"disable-{it}" for it in quiet)]
for flag in flags + ["no-sandbox"] * (os.geteuid() == 0):
    options.add_argument(f"--{flag}")
service = webdriver.ChromeService(shutil.which("chromedriver"))
with webdriver.Chrome(options, service) as browser:
    browser.get(sys.argv[1])
    for row in browser.find_elements("xpath", "//tr"):
        print(",".join(row.find_element("xpath", f"./td[{cell}]").text for cell in (1, 2)))
