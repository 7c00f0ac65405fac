import ast
import pickle
import re
from datetime import date
from pathlib import Path
from string import Formatter

import geo_scheduler
from geo_scheduler.locale import catalogue, translate
from geo_scheduler.model import Text


def templates():
    """Yield the file and the template of every `Text(...)` and `tr(...)` in the package."""
    for file in Path(geo_scheduler.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            called = isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Text", "tr")
            if called and node.args and isinstance(node.args[0], ast.Constant):
                yield file.name, node.args[0].value


def fields(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


def test_every_text_is_translated():
    worded = [(file, text) for file, text in templates() if re.search(r"[A-Za-z]{2}", re.sub(r"{\w+}", "", text))]
    assert [(file, text) for file, text in worded if text not in catalogue("pt_BR")] == []


def test_no_translation_is_left_over():
    assert set(catalogue("pt_BR")) - {text for _, text in templates()} == set()


def test_translations_keep_their_values():
    assert [key for key, words in catalogue("pt_BR").items() if fields(key) != fields(words)] == []


def test_dates_and_numbers_follow_the_language_and_names_stay_as_typed():
    text = Text("{name}: {hours} {day}", name="{x} 1.5", hours=8.8, day=date(2001, 2, 3))
    assert text == "{x} 1.5: 8.8 2001-02-03"
    assert translate(pickle.loads(pickle.dumps(text)), "pt_BR") == "{x} 1.5: 8,8 03/02/2001"
