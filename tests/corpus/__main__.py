"""Records today's code as a release: `python -m tests.corpus`. It takes about a minute."""

import json
import sys

from signalbox import __version__
from tests.corpus.archives import archive_of
from tests.corpus.recording import record
from tests.corpus.releases import (
    RELEASES_FILE,
    altered_timings,
    as_release,
    finished_runs,
    misnumbered,
    releases,
    unannounced_departures,
)


def main():
    past = releases()
    last = past[-1]
    if __version__ == last["version"]:
        return f"{__version__} is recorded already. A new release needs a new __version__ in signalbox/__init__.py."
    faults = misnumbered(__version__, last) + [fault for release in past for fault in altered_timings(release)]
    faults += [f"raise BEHAVIOUR: {fault}" for fault in unannounced_departures(last, finished_runs(last["version"]))]
    if faults:
        return "\n".join(faults)
    record(archive_of(__version__))
    RELEASES_FILE.write_text(json.dumps([*past, as_release(__version__)], indent=1) + "\n", encoding="utf-8")
    print(f"Recorded {__version__}. Commit tests/corpus, and tag that commit v{__version__}.")
    return None


if __name__ == "__main__":
    sys.exit(main())
