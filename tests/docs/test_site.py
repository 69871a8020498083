"""The site builds strictly, and works in a browser with no network."""

import fcntl
import functools
import os
import re
import shutil
import subprocess
import sys
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import doc_stranger

pytestmark = pytest.mark.slow

ROOT = Path(__file__).parents[2]
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
STRANGER = "components/channel/guillotine/"
FAULTS = """async () => {
    await document.fonts.ready;
    const all = selector => [...document.querySelectorAll(selector)];
    const prose = document.querySelector("article").cloneNode(true);
    prose.querySelectorAll("code, pre, .arithmatex").forEach(each => each.remove());
    return [
        ...all(".arithmatex:not(:has(.katex))").map(each => `not typeset: ${each.textContent}`),
        ...all("img").filter(each => !each.naturalWidth).map(each => `no image: ${each.src}`),
        ...[...document.fonts].filter(each => each.status == "error").map(each => each.family),
        ...(prose.textContent.match(/.*(\\$|\\\\[a-z]{2}|```|\\| -{3}).*/g) ?? [])
            .map(line => `raw markup: ${line}`),
        ...(document.documentElement.scrollWidth > innerWidth ? ["wider than the screen"] : []),
    ];
}"""


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    """The site with a stranger's plugin installed, built once even under xdist."""
    shared = tmp_path_factory.getbasetemp()
    folder = (shared.parent if "PYTEST_XDIST_WORKER" in os.environ else shared) / "docs-site"
    folder.mkdir(exist_ok=True)
    with (folder / "log").open("a+") as log:
        fcntl.flock(log, fcntl.LOCK_EX)
        if not (folder / "plugin").exists():
            doc_stranger.install(folder / "plugin")
            paths = [folder / "plugin", ROOT / "tests", *filter(None, [os.getenv("PYTHONPATH")])]
            env = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, paths))}
            command = [sys.executable, "-m", "mkdocs", "build", "--strict", "-d", folder / "site"]
            done = subprocess.run(command, cwd=ROOT, env=env, stdout=log, stderr=log, timeout=900)
            (folder / "status").write_text(str(done.returncode))
    assert (folder / "status").read_text() == "0", (folder / "log").read_text()
    return folder / "site"


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture(scope="module")
def address(site):
    handler = functools.partial(Quiet, directory=site)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/"
        server.shutdown()


@pytest.fixture(scope="module")
def browser():
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if chromium is None:
        pytest.skip("there is no chromium on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=OFFLINE)


@pytest.fixture
def tab(browser, address):
    """A tab that fails its test on a console error, a missing file or an outside request."""
    context, trouble = browser.new_context(base_url=address), []
    context.set_default_timeout(120_000)
    page = context.new_page()

    def note(bad, what):
        if bad:
            trouble.append(f"{page.url}: {what}")

    context.on("request", lambda r: note(not r.url.startswith((address, "data:")), r.url))
    context.on("response", lambda r: note(r.status >= 400, f"{r.status} for {r.url}"))
    page.on("console", lambda message: note(message.type == "error", message.text))
    page.on("pageerror", lambda error: note(True, error))
    yield page
    context.close()
    assert trouble == []


def test_the_strict_build_has_every_page_and_no_generator(site):
    for page in ROOT.glob("docs/*.md"):
        assert (site / page.stem.removesuffix("index") / "index.html").exists()
    assert (site / STRANGER / "index.html").exists()
    assert not list(site.rglob("*.py*"))
    proofs = (site / "reference/proofs/index.html").read_text(encoding="utf-8")
    assert re.search(r"[1-9][\d,]* proved, [1-9][\d,]* refuted, 0 unknown", proofs)


def test_every_page_on_a_phone(tab, site):
    tab.set_viewport_size({"width": 390, "height": 800})
    faults, formulas = {}, 0
    for file in sorted(site.rglob("index.html")):
        path = file.relative_to(site).as_posix().removesuffix("index.html")
        tab.goto(f"/{path}")
        formulas += tab.locator(".katex").count()
        if path != STRANGER and (found := tab.evaluate(FAULTS)):
            # The index quotes the stranger, whose dollar signs are meant.
            faults[path] = [fault for fault in found if "costs $5 or $10" not in fault]
    assert {path: found for path, found in faults.items() if found} == {}
    assert formulas > 50


def test_an_awkward_docstring_keeps_its_page(tab):
    tab.goto(STRANGER)
    text = tab.locator("article").inner_text()
    assert "Cuts at <width> bits | costs $5 or $10" in text
    assert "<script>alert(1)</script>" in text
    assert tab.locator(".katex").count() == 3
    # It has one formula that KaTeX cannot read, which shows that the check above can fail.
    assert r"not typeset: $\nosuchmacro$" in tab.evaluate(FAULTS)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_picture_follows_the_theme(tab, theme):
    tab.emulate_media(color_scheme=theme)
    tab.goto("/")
    expect(tab.locator("article img:visible")).to_have_attribute("src", re.compile(f"{theme}.svg"))


def test_search_finds_components(tab):
    tab.goto("/")
    box, results = tab.get_by_role("textbox", name="Search"), tab.locator(".md-search-result")
    expect(results).to_contain_text("Type to start searching", timeout=120_000)
    for word, path in [("banded", "components/erasure/banded/"), ("guillotine", STRANGER)]:
        box.clear()
        box.press_sequentially(word)
        expect(results.locator(f"a[href*='{path}']").first).to_be_visible(timeout=120_000)
