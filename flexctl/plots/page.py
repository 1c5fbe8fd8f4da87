"""One HTML page that holds all that it shows. Whatever it is given stays text."""

from __future__ import annotations

import base64
import hashlib
import json
from collections.abc import Iterable
from html import escape
from pathlib import Path

import numpy as np

from ..display import printable
from .animation import Film, instants
from .mechanism import coloured, upward
from .sketch import STYLES, all_points

_HERE = Path(__file__).parent
_MOST_FRAMES, _MOST_NUMBERS = 500, 1_500_000
_GAP, _RANGE = -32768, 32000


def page(title: str, blocks: Iterable[str]) -> str:
    """`blocks` are HTML, from the functions below and from `Table.html`."""
    script, style = ((_HERE / name).read_text(encoding="utf-8") for name in ("page.js", "page.css"))
    digest = _base64(hashlib.sha256(script.encode()).digest())
    # The browser itself then refuses to fetch anything, or to run any script but ours.
    policy = f"default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{policy}">',
            '<meta name="viewport" content="width=device-width, initial-scale=1">\n<link rel="icon" href="data:,">',
            element("title", title),
            f"<style>{style}</style>\n</head>\n<body>",
            element("h1", title),
            *blocks,
            f"<script>{script}</script>\n</body>\n</html>\n",
        ]
    )


def element(tag: str, text: str, kind: str = "") -> str:
    start = f'{tag} class="{kind}"' if kind else tag
    return f"<{start}>{escape(printable(text))}</{tag}>"


def image(png: bytes, description: str) -> str:
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{_base64(png)}">'


def player(where: str, motion: object) -> str:
    """An animation that the browser draws from the strokes, kept as 16-bit numbers."""
    first = Film.of(where, motion, 1, 1.0)
    frames = _MOST_NUMBERS // sum(points.size for points in first.strokes.values())
    frames = max(2, min(frames, _MOST_FRAMES, instants(where, motion)[0].size))
    film = Film.of(where, motion, frames, "auto")
    points = all_points(film.strokes)
    low, high = points.min(axis=(0, 1)), points.max(axis=(0, 1))
    half = (high - low).max() / 2 or film.mesh.layout.length
    strokes = []
    for kind, values in film.strokes.items():
        color, width, marker, size = STYLES[kind]
        whole = np.nan_to_num((values - (low + high) / 2) / half * _RANGE, nan=_GAP).round().astype("<i2")
        color = "#1f77b4" if kind in coloured(film.strokes) else color
        strokes.append(
            {"color": color, "width": width, "marker": marker, "size": size, "points": _base64(whole.tobytes())}
        )
    data = {
        "time": film.time.tolist(),
        "half": ((high - low) / 2 / half * _RANGE).tolist(),
        "up": upward(film.mesh),
        "strokes": strokes,
    }
    note = ", ".join(filter(None, [film.note, "drag to turn the view" * (film.mesh.dim == 3)]))
    return (
        f'<figure class="player" data-film="{escape(json.dumps(data))}"><canvas role="img" aria-label="The mechanism '
        'in motion"></canvas><figcaption><button>Pause</button><input type="range" aria-label="Time">'
        f'<output></output><select aria-label="Speed"></select>{element("span", note)}</figcaption></figure>'
    )


def _base64(data: bytes) -> str:
    return base64.b64encode(data).decode("ascii")
