import doctest
import importlib.util
import inspect
import re
import runpy
from pathlib import Path

import pytest

import lpgb

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize(
    ("page", "system"),
    [("docs/python.md", None), ("docs/sage-and-sympy.md", "sage"), ("docs/sage-and-sympy.md", "sympy")],
)
def test_the_examples(page, system):
    """A block that imports Sage or SymPy needs that, and so do those after it up to the next such import."""
    if system:
        pytest.importorskip(system)
    text, needs = "", None
    for block in re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL):
        needs = next(iter(re.findall(r"(?:import|from) (sage|sympy)", block)), needs)
        if needs is None or (system in (None, needs) and importlib.util.find_spec(needs)):
            text += block + "\n"
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert results.attempted > 0 and results.failed == 0


def test_the_reference_is_up_to_date():
    page = (ROOT / "docs/python-reference.md").read_text(encoding="utf-8")
    assert page == runpy.run_path(str(ROOT / "bindings/python/reference.py"))["page"](), "run python bindings/python/reference.py"
    for name in lpgb.__all__:
        assert f"### {name}\n" in page
        for method, value in vars(getattr(lpgb, name)).items():
            assert method.startswith("_") or not inspect.isfunction(value) or f"\n{name}.{method}(" in page
