import ast
from collections import defaultdict
from pathlib import Path

import signalbox


def repeated_classes(package):
    places = defaultdict(list)
    for path in sorted(package.rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                places[node.name].append(path.relative_to(package).as_posix())
    return {name: paths for name, paths in places.items() if len(paths) > 1}


def test_a_class_can_be_found_by_its_name_alone():
    assert repeated_classes(Path(signalbox.__file__).parent) == {}


def test_a_repeated_name_is_found_however_deep_it_lies(tmp_path):
    (tmp_path / "desk").mkdir()
    (tmp_path / "track.py").write_text("class Line: ...\nclass Points: ...", encoding="utf-8")
    (tmp_path / "desk" / "labels.py").write_text("def make():\n    class Line: ...", encoding="utf-8")
    assert repeated_classes(tmp_path) == {"Line": ["desk/labels.py", "track.py"]}
