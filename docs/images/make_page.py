"""Take the README's picture of the web page, on a laptop and a phone. It needs Chromium on the PATH."""

import io
import shutil
import subprocess
import sys
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Browser, sync_playwright

LAPTOP, PHONE = (1400, 844), (390, 844)
GAP = 16  # pixels between the two, and round them


def picture(browser: Browser, start: str, size: tuple[int, int], keys: str) -> Image.Image:
    """The page for this listing or lesson, after these keys of the computer."""
    command = [sys.executable, "-m", "rpn", "serve", start, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            page = browser.new_page(viewport={"width": size[0], "height": size[1]}, has_touch=size == PHONE)
            page.goto(server.stdout.readline())
            page.wait_for_selector("body[data-ready]")
            for key in keys:
                page.keyboard.press(key)
                page.wait_for_timeout(1200)
            return ImageOps.expand(Image.open(io.BytesIO(page.screenshot())), 1, "#8a8472")
        finally:
            server.terminate()


with sync_playwright() as playwright:
    chromium = playwright.chromium.launch(executable_path=shutil.which("chromium"))
    laptop, phone = picture(chromium, "mesnil", LAPTOP, "nII"), picture(chromium, "stack", PHONE, "nn")
both = Image.new("RGB", (laptop.width + phone.width + 3 * GAP, laptop.height + 2 * GAP), "white")
both.paste(laptop, (GAP, GAP))
both.paste(phone, (laptop.width + 2 * GAP, GAP))
both.save(Path(__file__).with_name("page.png"), optimize=True)
