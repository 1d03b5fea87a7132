import os
import shutil

import pytest
from web_server import running


@pytest.fixture(scope="session")
def server():
    with running() as started:
        yield started


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import expect, sync_playwright

    named = os.environ.get("MOLGEN_TEST_BROWSER")
    found = map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])
    if not (path := named or next(filter(None, found), None)):
        pytest.skip("Chromium is not installed; MOLGEN_TEST_BROWSER may give its path")
    expect.set_options(timeout=60_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)


@pytest.fixture
def page(browser, server):
    """It may throw nothing, break no policy, and ask no other server."""
    faults, own = [], (f"{server.address}/", "data:", "blob:")
    with browser.new_context(base_url=server.address) as context:
        context.set_default_timeout(60_000)
        context.on("weberror", lambda error: faults.append(str(error.error)))
        context.on("request", lambda sent: sent.url.startswith(own) or faults.append(sent.url))
        context.on(
            "console", lambda said: "Content Security" in said.text and faults.append(said.text)
        )
        yield context.new_page()
    assert not faults
