import os

import pytest

import stowcore
from stowplugins.reports.html import Html
from tests.report.plans import ruleset_in, troubled_voyage
from tests.support.browser import chromium, chromium_path


@pytest.fixture(scope="session")
def troubled(tmp_path_factory):
    return stowcore.plan(troubled_voyage(), ruleset_in(tmp_path_factory.mktemp("troubled")))


@pytest.fixture(scope="module")
def browser():
    if not chromium_path():
        stop = pytest.fail if os.environ.get("STOWCORE_REQUIRE_BROWSER") else pytest.skip
        stop("needs Chromium on the PATH, to drive report.html")
    with chromium() as running:
        yield running


@pytest.fixture
def open_report(browser, tmp_path):
    """Opens a plan's report. Afterwards, any console message, script error, dialog or request fails the test."""
    trouble, pages = [], []

    def opened(plan, address="", **settings):
        Html().write(plan, tmp_path)
        url = (tmp_path / "report.html").as_uri()
        page = browser.new_page(**{"viewport": {"width": 1280, "height": 800}} | settings)
        pages.append(page)
        page.on("console", lambda message: trouble.append(message.text))
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("dialog", lambda dialog: (trouble.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith(url) or trouble.append(request.url))
        page.goto(url + address)
        return page

    yield opened
    for page in pages:
        page.close()
    assert trouble == []
