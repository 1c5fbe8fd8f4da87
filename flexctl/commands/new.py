"""flexctl new"""

from __future__ import annotations

import shlex
from argparse import Namespace
from pathlib import Path

from ..display import Table, printable
from ..errors import ModelError, require_known
from ..files.models.model_file import BUNDLED, bundled
from ..files.text import whole


def run(arguments: Namespace) -> None:
    texts = {name: (BUNDLED / f"{name}.toml").read_text(encoding="utf-8") for name in bundled()}
    if arguments.model is None:
        rows = [(name, text.partition("\n")[0].lstrip("# ")) for name, text in texts.items()]
        print(Table("Bundled models", (), rows), "Copy one with: flexctl new MODEL", sep="\n\n")
        return
    name = arguments.model.removesuffix(".toml")
    require_known("new", name, texts, "bundled model")
    path = Path(arguments.file or ".")
    path = path / f"{name}.toml" if path.is_dir() else path if path.suffix else path.with_suffix(".toml")
    if path.exists() or path.is_symlink():
        raise ModelError(f"{path} exists already. Give another name: flexctl new {name} FILE")
    path.parent.mkdir(parents=True, exist_ok=True)
    with whole(path) as draft:
        draft.write_text(texts[name], encoding="utf-8")
    print(printable(f"Wrote {path}. Edit it, then run: flexctl design {shlex.quote(str(path))}"))
