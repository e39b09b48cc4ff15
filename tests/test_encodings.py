"""Text is read and written in a named encoding. Python's default is UTF-8 here, and a code page on Windows."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
# With the place of the encoding among the arguments.
ALWAYS_TEXT = {"read_text": 0, "write_text": 1}
TEXT_BY_DEFAULT = {"TextIOWrapper", "FileHandler", "RotatingFileHandler"}
BINARY_BY_DEFAULT = {"TemporaryFile", "NamedTemporaryFile"}


def leaves_it_unnamed(call, entered):
    keywords = {keyword.arg: keyword.value for keyword in call.keywords}
    method = isinstance(call.func, ast.Attribute)
    name = call.func.attr if method else getattr(call.func, "id", "")
    if "encoding" in keywords:
        return False
    if name in ALWAYS_TEXT:
        return method and len(call.args) <= ALWAYS_TEXT[name]
    if name in ("run", "Popen", "check_output"):
        return bool(keywords.keys() & {"text", "universal_newlines"})
    if name not in ("open", "fdopen", *BINARY_BY_DEFAULT):
        return name in TEXT_BY_DEFAULT
    of_a_path = method and name == "open"
    place = 0 if of_a_path or name in BINARY_BY_DEFAULT else 1
    mode = keywords.get("mode") or next(iter(call.args[place:]), None)
    if mode is None:
        # A dialog has an open() too, but is never the subject of a `with`.
        return entered if of_a_path else name not in BINARY_BY_DEFAULT
    return isinstance(mode, ast.Constant) and set(str(mode.value)) <= set("rwaxt+")


def unnamed(source):
    nodes = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call | ast.withitem)]
    entered = {node.context_expr for node in nodes if isinstance(node, ast.withitem)}
    return [node for node in nodes if isinstance(node, ast.Call) and leaves_it_unnamed(node, node in entered)]


def test_the_program_and_its_tests_name_every_encoding():
    files = sorted(file for folder in ("signalbox", "tests") for file in (ROOT / folder).rglob("*.py"))
    assert len(files) > 100
    assert [f"{file.relative_to(ROOT)}:{call.lineno}" for file in files for call in unnamed(file.read_bytes())] == []


@pytest.mark.parametrize(
    ("wrong", "right"),
    [
        ("path.read_text()", "path.read_text('utf-8')"),
        ("path.write_text(words)", "path.write_text(words, encoding='utf-8')"),
        ("open(name)", "open(name, 'rb')"),
        ("path.open('w')", "path.open(mode='wb')"),
        ("with path.open() as file: pass", "dialog.open()"),
        ("os.fdopen(number, 'w')", "os.fdopen(number, 'wb')"),
        ("TemporaryFile('w+')", "TemporaryFile()"),
        ("subprocess.run(command, text=True)", "subprocess.run(command, encoding='utf-8')"),
        ("RotatingFileHandler(path)", "RotatingFileHandler(path, encoding='utf-8')"),
    ],
)
def test_each_way_of_leaving_it_out_is_noticed(wrong, right):
    assert (len(unnamed(wrong)), len(unnamed(right))) == (1, 0)
