"""Imports run one way, and the three lists of public names agree."""

import ast
from pathlib import Path

import flexctl as fc

PACKAGE = Path(fc.__file__).parent
LAYERS = "errors display model engine elements mesh analysis plant design simulation files plots commands".split()  # noqa: SIM905


def test_no_layer_imports_a_later_one():
    for rank, layer in enumerate(LAYERS):
        paths = [*PACKAGE.glob(f"{layer}.py"), *PACKAGE.glob(f"{layer}/**/*.py")]
        assert paths
        for path in paths:
            depth = len(path.relative_to(PACKAGE).parts)
            for node in ast.walk(ast.parse(path.read_text())):
                if isinstance(node, ast.ImportFrom) and node.level == depth:
                    assert node.module.split(".")[0] in LAYERS[: rank + 1], f"{path} imports {node.module}"


def test_public_names_load_and_have_types():
    tree = ast.parse((PACKAGE / "__init__.py").read_text())
    typed = {a.name for node in ast.walk(tree) if isinstance(node, ast.ImportFrom) and node.level for a in node.names}
    assert typed == set(fc.__all__) == {name for names in fc._HOMES.values() for name in names.split()}
    assert all(getattr(fc, name).__doc__ for name in fc.__all__)
