"""The headless Chromium on PATH, kept off the network."""

import base64
import os
import shutil
import subprocess

from selenium.webdriver import Chrome, ChromeOptions, ChromeService

_FLAGS = [
    *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--no-proxy-server"),
    *("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--window-size=1100,900"),
]


def chromium(profile):
    """Given both programs, Selenium downloads neither."""
    browser, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (browser and driver):
        raise FileNotFoundError("needs chromium and chromedriver on PATH")
    options = ChromeOptions()
    options.binary_location = browser
    options.set_capability("goog:loggingPrefs", {"browser": "ALL"})
    as_root = hasattr(os, "geteuid") and os.geteuid() == 0
    for flag in [*_FLAGS, f"--user-data-dir={profile}", *(["--no-sandbox"] if as_root else [])]:
        options.add_argument(flag)
    return Chrome(options, ChromeService(driver))


def as_phone(browser, width=390):
    """A window cannot be made this narrow, so the device is emulated."""
    screen = {"width": width, "height": 844, "deviceScaleFactor": 1, "mobile": True}
    browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", screen)


def print_on_a4(browser, pdf):
    paper = {"paperWidth": 8.27, "paperHeight": 11.69}
    pdf.write_bytes(base64.b64decode(browser.execute_cdp_cmd("Page.printToPDF", paper)["data"]))
    return pdf


def text_of_pages(pdf):
    text = subprocess.check_output(["pdftotext", "-layout", pdf, "-"], encoding="utf-8")
    return text.split("\f")[:-1]
