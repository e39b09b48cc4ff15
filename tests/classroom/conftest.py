import pytest

from tests.classroom.school import School


@pytest.fixture
def school(tmp_path):
    opened = School(tmp_path)
    yield opened
    opened.close()


@pytest.fixture
def ada(school):
    """Seated, and ten seconds of the railway's into the first lesson."""
    learner = school.join("Ada")
    school.assign(learner)
    school.wait(1)
    return learner
