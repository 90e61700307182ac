"""Writes docs/python-reference.md from the signatures and the docstrings of the package.

It reads the source, so that the page is the same in every version of Python.
"""

import ast
import copy
import re
from collections.abc import Iterator
from pathlib import Path

PACKAGE = Path(__file__).parent / "src" / "lpgb"
PAGE = Path(__file__).parents[2] / "docs" / "python-reference.md"
WIDTH = 110

# The chapters, each with the modules whose public names it has. The names of any other module go into the last.
CHAPTERS = {
    "Rings and polynomials": ["_rings", "_polynomial"],
    "Quotients and their elements": ["_quotient", "_element"],
    "Answers": ["_answers"],
    "Errors and progress": ["_client"],
    "Further ways to make a quotient": ["_sage", "_sympy"],
}

HEAD = """# Python reference

This page lists all that `import lpgb` offers. To learn how to use it, read [Python](python.md) first.
`**options` stands for the keywords of [Options](#options), and `Names` for a text such as `"x, y"` or a list of names. A `Reply` is a dict.
`python bindings/python/reference.py` writes this page from the docstrings, so edit those.
"""


def signature(name: str, function: ast.FunctionDef) -> str:
    arguments = copy.deepcopy(function.args)
    for listed in (arguments.posonlyargs, arguments.args):
        listed[:] = [argument for argument in listed if argument.arg != "self"]
    if arguments.kwarg and arguments.kwarg.arg == "options":
        arguments.kwarg.annotation = None
    returns = f" -> {ast.unparse(function.returns)}" if function.returns and function.name != "__init__" else ""
    spelt = ast.unparse(arguments).replace("=", " = ")
    if len(name + spelt + returns) > WIDTH:
        # A comma inside the brackets of a type is never followed by a name with a colon.
        spelt = "\n    " + re.sub(r", (?=[*/]|\w+:)", ",\n    ", spelt) + ",\n"
    return f"{name}({spelt}){returns}"


def entry(heads: list[str], text: str | None) -> str:
    return "```python\n" + "\n".join(heads) + "\n```\n" + (f"\n{text}\n" if text else "")


def is_for_users(function: ast.FunctionDef) -> bool:
    public = not function.name.startswith("_") or function.name in ("__init__", "__call__", "__getitem__")
    decorated = any(ast.unparse(decorator) in ("overload", "staticmethod") for decorator in function.decorator_list)
    return public and not decorated and not (ast.get_docstring(function) or "").startswith("Is for the package")


def attributes(node: ast.ClassDef) -> Iterator[str]:
    """Yields the annotated fields of a class, and those that its constructor annotates."""
    constructors = [item for item in node.body if isinstance(item, ast.FunctionDef) and item.name == "__init__"]
    for item in [*node.body, *(line for constructor in constructors for line in constructor.body)]:
        if isinstance(item, ast.AnnAssign) and not (name := ast.unparse(item.target).removeprefix("self.")).startswith("_"):
            yield f"    {name}: {ast.unparse(item.annotation)}"


def describe_class(node: ast.ClassDef) -> Iterator[str]:
    bases = ", ".join(map(ast.unparse, node.bases))
    yield entry([f"class {node.name}" + (f"({bases})" if bases else ""), *attributes(node)], ast.get_docstring(node))
    aliases = {ast.unparse(item.value): ast.unparse(item.targets[0]) for item in node.body if isinstance(item, ast.Assign)}
    for method in node.body:
        if not isinstance(method, ast.FunctionDef) or not is_for_users(method):
            continue
        if method.name == "__init__":
            yield entry([signature(node.name, method)], ast.get_docstring(method))
        elif ast.get_docstring(method) or not method.name.startswith("_"):
            names = [method.name] + [alias for alias in [aliases.get(method.name, "_")] if not alias.startswith("_")]
            yield entry([signature(f"{node.name}.{name}", method) for name in names], ast.get_docstring(method))


def page() -> str:
    imports = [node for node in ast.parse((PACKAGE / "__init__.py").read_text(encoding="utf-8")).body if isinstance(node, ast.ImportFrom)]
    public = {str(node.module): {alias.name for alias in node.names} for node in imports}
    chapters = copy.deepcopy(CHAPTERS)
    list(chapters.values())[-1].extend(sorted(public.keys() - {module for modules in CHAPTERS.values() for module in modules}))
    parts = [HEAD]
    for title, modules in chapters.items():
        parts.append(f"## {title}\n")
        for module in modules:
            for node in ast.parse((PACKAGE / f"{module}.py").read_text(encoding="utf-8")).body:
                if isinstance(node, ast.ClassDef | ast.FunctionDef) and node.name in public[module]:
                    parts.append(f"### {node.name}\n")
                    if isinstance(node, ast.ClassDef):
                        parts += describe_class(node)
                    else:
                        parts.append(entry([signature(node.name, node)], ast.get_docstring(node)))
    return "\n".join(parts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
