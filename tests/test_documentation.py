"""The examples in docstrings and docs give what they show, and the core stands alone."""

import doctest
import importlib
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import pwcc.core

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
EXAMPLES = {
    page: blocks
    for page in PAGES
    if (blocks := re.findall(r"```python\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL))
}


@pytest.mark.slow
def test_docstring_examples_run():
    names = [module.name for module in pkgutil.walk_packages(pwcc.core.__path__, "pwcc.core.")]
    results = [
        doctest.testmod(importlib.import_module(name)) for name in [*names, "pwcc.demo_data.catalogue"]
    ]
    assert sum(result.attempted for result in results) > 5
    assert not any(result.failed for result in results)


@pytest.mark.parametrize("page", EXAMPLES, ids=lambda page: page.name)
@pytest.mark.slow
def test_every_example_of_the_manual_runs_and_gives_what_it_shows(page):
    names = {}
    for block in EXAMPLES[page]:
        if ">>>" not in block:
            exec(block, names)
            continue
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
        assert not doctest.DocTestRunner().run(test, clear_globs=False).failed
        names = test.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_of_the_manual_leads_to_a_file(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


@pytest.mark.slow
def test_the_core_imports_nothing_of_the_app():
    script = (
        "import pkgutil, sys, pwcc.core\n"
        "for module in pkgutil.walk_packages(pwcc.core.__path__, 'pwcc.core.'): __import__(module.name)\n"
        "print([name for name in ('streamlit', 'plotly', 'pwcc.explorer') if name in sys.modules])"
    )
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.strip() == "[]"
    )
