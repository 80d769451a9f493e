import pytest

from tests.environment import tool


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    pytest.importorskip("pygraphviz")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def explore(cli, tmp_path):
    """Write files, run `dragonet explore`, and return the path of the page."""

    def run(*arguments, files=None):
        for name, text in (files or {}).items():
            (tmp_path / name).write_text(text, encoding="utf-8")
        ran = cli("explore", *arguments, "-o", "page.html")
        assert ran == (0, "", "")
        return tmp_path / "page.html"

    return run


# Playwright keeps an event loop running, which must end before the tests that have their own.
@pytest.fixture(scope="module")
def tab():
    """A tab of Chromium, and a list of its console's messages and its requests."""
    api = pytest.importorskip("playwright.sync_api")
    path = tool("chromium")
    with api.sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path)
        page, events = browser.new_page(viewport={"width": 1440, "height": 810}, offline=True), []
        page.on("console", lambda message: events.append(message.text))
        page.on("pageerror", lambda error: events.append(error.stack))
        page.on("request", lambda request: events.append(request.url))
        yield page, events


@pytest.fixture
def visit(tab):
    """Open the page. The test fails if it writes to the console, or asks for anything else."""
    page, events = tab
    events.clear()
    page.mouse.move(0, 0)
    page.emulate_media(media="null", color_scheme="light")
    opened = set()

    def open_page(path, views=""):
        opened.add(path.as_uri())
        page.goto(f"{path.as_uri()}#{views}")
        return page

    yield open_page
    assert set(events) == opened
