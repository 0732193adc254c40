import pytest

from support import session


@pytest.fixture(scope="session", autouse=True)
def qgis_with_plugin():
    session.start()


def pytest_unconfigure():
    session.stop()
