import doctest
import importlib.util
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[3]


@pytest.mark.parametrize("page", ["README.md", "docs/bindings.md"])
def test_the_examples(page):
    """Each block is run, unless it imports a system that is not installed."""
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL)
    missing = [name for name in ("sympy", "sage") if importlib.util.find_spec(name) is None]
    text = "\n".join(block for block in blocks if not any(re.search(rf"(import|from) {name}", block) for name in missing))
    results = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page, page, 0))
    assert results.attempted > 0 and results.failed == 0
