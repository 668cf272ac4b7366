"""The page that a wrong or an old key leads to."""

from tests.browser.tools import node_package


def test_a_reload_with_an_old_key_asks_for_the_new_one_and_the_work_comes_back(new_page, serve):
    first = serve("gcd-hp25")
    page = new_page(viewport={"width": 360, "height": 640})
    page.goto(first.address)
    for face in "42":
        page.click(f'[data-face="{face}"]')
    page.locator("#display", has_text="42.").wait_for(state="attached")
    first.process.terminate()
    first.process.wait()
    second = serve("gcd-hp25", "--port", first.port)

    page.reload()
    page.evaluate((node_package("axe-core") / "axe.min.js").read_text(encoding="utf-8") + "; null")
    assert page.evaluate("async () => (await axe.run()).violations.map((each) => each.id)") == []
    page.get_by_label("The key").fill(second.key.upper())
    page.keyboard.press("Enter")
    page.locator("#display", has_text="42.").wait_for(state="attached")
    assert page.url.lower() == second.address
