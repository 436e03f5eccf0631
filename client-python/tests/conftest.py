from pathlib import Path

import pytest

import macroion


@pytest.fixture(scope="session")
def checkout():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session", autouse=True)
def environment(checkout):
    """The tests and their scripts use this checkout, whatever the user has installed."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("MACROION", str(checkout / "macroion"))
        patch.setenv("PYTHONPATH", str(checkout / "client-python/src"))
        patch.delenv("MACROION_TOKEN", raising=False)
        yield


@pytest.fixture(scope="session")
def client(environment):
    with macroion.local() as client:
        yield client
