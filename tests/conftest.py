from support import session


def pytest_configure():
    session.start()


def pytest_unconfigure():
    session.stop()
