"""What each release was, and the ways in which today's code may not differ from the last one."""

import json
import re
from dataclasses import asdict
from itertools import islice

from signalbox.railway import timings
from signalbox.records.attempt_file import read_attempt_file
from tests.corpus.archives import FOLDER, attempts, file_of
from tests.corpus.conduct import conduct

RELEASES_FILE = FOLDER / "releases.json"
RECORD = "python -m tests.corpus"
MOST_TOLD = 5


def releases():
    """Oldest first."""
    return json.loads(RELEASES_FILE.read_text(encoding="utf-8"))


def as_release(version):
    """Today's code. The timings of every behaviour so far are in it, so that one that was added later is pinned too."""
    pinned = {str(number): _flat(asdict(entry)) for number, entry in timings.TIMINGS.items()}
    return {"version": version, "behaviour": timings.BEHAVIOUR, "timings": json.loads(json.dumps(pinned))}


def _flat(values, prefix=""):
    flat = {}
    for name, value in values.items():
        flat |= _flat(value, f"{prefix}{name}.") if isinstance(value, dict) else {prefix + name: value}
    return flat


def altered_timings(release):
    today = as_release("")["timings"]
    return [
        f"{name} of behaviour {number} was released as {value}, and is now {today.get(number, {}).get(name)}"
        for number, pinned in release["timings"].items()
        for name, value in pinned.items()
        if today.get(number, {}).get(name) != value
    ]


def misnumbered(version, last, tags=()):
    """What is wrong with the package's version and the behaviour's, after that release."""
    major, minor, patch = map(int, last["version"].split("."))
    following = [f"{major}.{minor}.{patch + 1}", f"{major}.{minor + 1}.0", f"{major + 1}.0.0"]
    step = timings.BEHAVIOUR - last["behaviour"]
    faults = []
    if version not in (last["version"], *following):
        faults.append(f"{version} cannot follow {last['version']}: record the release between them with `{RECORD}`")
    if step not in (0, 1):
        faults.append(f"BEHAVIOUR was {last['behaviour']} in the last release, and rises by one a release at most")
    if step and version == last["version"]:
        faults.append(f"{version} is released already, so a new behaviour needs a new __version__")
    tagged = {found[1] for tag in tags if (found := re.fullmatch(r"v?(\d+\.\d+\.\d+)", tag))}
    faults += [f"{name} is tagged but not recorded: run `{RECORD}` on it" for name in sorted(tagged & {*following})]
    return faults


def finished_runs(version):
    """Each with its name, its transcript and how it went in that release."""
    for said in attempts(version):
        if said["conduct"]:
            yield said["name"], read_attempt_file(file_of(version, said), said["name"]).transcript, said["conduct"]


def conduct_of(transcript):
    fresh, played = transcript.opened()
    return conduct(fresh, played.log, played.end_ms)


def unannounced_departures(release, runs):
    """The first few of its runs that go otherwise today, unless BEHAVIOUR has been raised to say that they may."""
    if release["behaviour"] < timings.BEHAVIOUR:
        return []
    replayed = ((name, conduct_of(transcript), then) for name, transcript, then in runs)
    departing = ((name, [part for part in then if now[part] != then[part]]) for name, now, then in replayed)
    return list(islice((f"{name}: {', '.join(parts)}" for name, parts in departing if parts), MOST_TOLD))
