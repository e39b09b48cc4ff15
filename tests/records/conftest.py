import pytest

from signalbox.records.store import Store


@pytest.fixture
def store():
    with Store() as opened:
        yield opened
