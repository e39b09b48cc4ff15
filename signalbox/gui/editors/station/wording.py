"""What the editor calls the format's tables, keys and keywords."""

from signalbox.authoring.station.draft import Draft, Ref
from signalbox.authoring.station.review import RemarkSeverity, StationRemark
from signalbox.i18n import Text, text

SEVERITIES = {
    RemarkSeverity.ERROR: text("Error"),
    RemarkSeverity.WARNING: text("Warning"),
    RemarkSeverity.NOTE: text("Note"),
}

LABELS: dict[str, object] = {
    "format": text("File format"),
    "name": text("Station name"),
    "description": text("Description"),
    "converging_moves": text("Converging moves allowed"),
    "converging_min_m": text("Least distance to the convergence (m)"),
    "release_s": text("Delay of the Tl key (s)"),
    "zone_release_s": text("Release of the zona di uscita (s)"),
    "points_run_s": text("Running time of points (s)"),
    "line_kmh": text("Line speed (km/h)"),
    "longest_train_m": text("Longest train (m)"),
    "reduced_distance_m": text("Reduced distance, for Gx (m)"),
    "short_distance_m": text("Short distance, for G/G (m)"),
    "release": text("Route release"),
    "desk": text("Routes are set by"),
    "start": text("Clock at the start"),
    "tracks.from": text("From node"),
    "tracks.to": text("To node"),
    "length_m": text("Length (m)"),
    "circuit": text("Track circuit (cdb)"),
    "receiving": text("Receiving track"),
    "platform": text("Has a platform"),
    "gradient_permille": text("Gradient (‰)"),
    "via": text("Bends"),
    "toe": text("Toe"),
    "normal": text("Normal leg"),
    "reverse": text("Reverse leg"),
    "clearance_m": text("To the traversa limite (m)"),
    "reverse_kmh": text("Speed when reversed (km/h)"),
    "exit_zone": text("Position in a zona di uscita"),
    "lever": text("Lever"),
    "operation": text("Worked"),
    "key_in": text("Key held in"),
    "fermascambio": "Fermascambio di sicurezza",
    "interlocked": "Collegamento di sicurezza",
    "lock_indicator": text("Lock shown on site"),
    "kind": text("Kind"),
    "node": text("At node"),
    "a": text("First road"),
    "b": text("Second road"),
    "slip": text("Slip"),
    "into": text("Leads into track"),
    "side": text("Side of the track"),
    "calling_on": text("Avanzamento or avvio"),
    "rappel": "Rappel",
    "prosecuzione": "Prosecuzione di itinerario",
    "imperative": text("Imperative block signal"),
    "coupled": text("Carries the next distant"),
    "crossings.track": text("On track"),
    "at_m": text("From the track's start (m)"),
    "closing_s": text("Closing time (s)"),
    "km": text("Kilometre, as on forms"),
    "ends.to": text("Next station"),
    "block": text("Block system"),
    "traffic": text("Signalled for"),
    "ends.number": text("Number on route buttons"),
    "coded": text("Coded currents"),
    "number": text("Train number"),
    "from": text("Comes from line end"),
    "on": text("Or stands on track"),
    "facing": text("Facing node"),
    "at": text("Enters the line at"),
    "recovers_min": text("May make up (min)"),
    "track": text("Planned track"),
    "depart": text("Departure time"),
    "to": text("Leaves by line end"),
    "kmh": text("Top speed (km/h)"),
}

TIPS: dict[str, Text] = {
    "converging_moves": text("The station is authorised to take trains in on routes that converge (RCT 4.15)."),
    "longest_train_m": text("For the siting warnings. With none, a train is taken to fill its receiving track."),
    "circuit": text("Tracks with the same name are one circuit."),
    "receiving": text("Its name, such as II. Trains stop at its far end."),
    "gradient_permille": text("Positive rises from the first node to the second."),
    "via": text("Places on the grid, as in 16 0; 34 0."),
    "lever": text("Items with one lever move together, as the ends of a crossover do."),
    "depart": text("With none, the train runs through."),
    "to": text("With none, the train ends here."),
    "traffic": text("Arrivals only leaves the illegal track of a double line without departure routes."),
}

KEYWORDS: dict[object, object] = {
    True: text("yes"),
    False: text("no"),
    "elastic": text("section by section"),
    "rigid": text("all at once"),
    "buttons": text("a button for each"),
    "keypad": text("a keypad"),
    "electric": text("by motor"),
    "hand": text("by hand"),
    "spring": text("by a spring"),
    "immobilised": text("not at all: immobilised"),
    "trasmettichiave": "trasmettichiave",
    "unita-bloccabile": "unità bloccabile",
    "N": text("normal"),
    "R": text("reverse"),
    "scarpa": "scarpa",
    "sbarra": "sbarra",
    "single": text("single slip"),
    "double": text("double slip"),
    "home": text("Home signal"),
    "starter": text("Starter"),
    "distant": text("Distant"),
    "block": text("Block signal"),
    "shunt": text("Ground shunt signal"),
    "high-shunt": text("High shunt signal"),
    "end-board": text("End-of-route board"),
    "shunt-limit": text("Shunt limit"),
    "left": text("on the left"),
    "right": text("on the right"),
    "buffer": text("Buffer"),
    "line": text("Line end"),
    "automatic": text("automatic"),
    "axle-counter": text("axle counter"),
    "manual": text("manual electric"),
    "telephone": text("by telephone"),
    "in": text("arrivals only"),
    "out": text("departures only"),
    "both": text("both directions"),
}

_UNSET = {"slip": text("no"), "on": text("no"), "facing": "–", "from": "–", "to": text("ends here"), "track": "–"}


def label(table: str, key: str) -> object:
    return LABELS.get(f"{table}.{key}", LABELS.get(key, key))


def tip(table: str, key: str) -> object:
    return "" if f"{table}.{key}" in LABELS else TIPS.get(key, "")


def keyword(value: object) -> object:
    # To a dictionary, 1 is True.
    return str(value) if type(value) is int else KEYWORDS.get(value, value)


def unset(key: str) -> object:
    return _UNSET.get(key, "–" if key == "block" else text("as usual"))


def title(draft: Draft, ref: Ref) -> object:
    name = ref.name
    match ref.table:
        case "signals" | "ends":
            return text("{kind} {name}", kind=keyword(draft.entry(ref).kind), name=name)
        case "timetable":
            return text("Train {name}", name=draft.entry(ref).number)
        case "settings":
            return draft.settings.name
    return {
        "nodes": text("Node {name}", name=name),
        "tracks": text("Track {name}", name=name),
        "points": text("Points {name}", name=name),
        "derailers": text("Derailer {name}", name=name),
        "diamonds": text("Diamond {name}", name=name),
        "crossings": text("Level crossing {name}", name=name),
    }[ref.table]


def remark_words(remark: StationRemark) -> object:
    return text("{words} ({source})", words=remark.message, source=remark.source) if remark.source else remark.message
