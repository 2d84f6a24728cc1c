import os
from datetime import date

import pytest
from hypothesis import HealthCheck, settings

from tests.support import program

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI a skip is a failure: it means that something was not installed."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def private_library(tmp_path, monkeypatch):
    """No test may reach the library of the person who runs it."""
    monkeypatch.setenv("TUOGUAN_LIBRARY", str(tmp_path / "default-library"))


class _FixedDay(date):
    @classmethod
    def today(cls):
        return date(2026, 12, 21)


@pytest.fixture(scope="session", autouse=True)
def fixed_day():
    """Comparisons, drafts and the workbench check by today's rules, and no test may depend on the day it is run."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("tuoguan.review.checks.date", _FixedDay)
        yield


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    path = program("chromium", "chromium-browser", "google-chrome")
    with sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=path, args=["--disable-gpu", "--disable-quic"])
        yield chromium
        chromium.close()
