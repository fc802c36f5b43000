"""The one HTML document of a site or a report, and the index with which its script finds the data."""

from collections.abc import Mapping
from typing import Any

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from pwcc.explorer.article import positions
from pwcc.explorer.figures.overview.by_hand import GROUPS
from pwcc.explorer.menu import TITLES
from pwcc.explorer.publishing.plan import Plan, suggested
from pwcc.explorer.publishing.recording import instance_key
from pwcc.explorer.resources import modules, render, style_sheet
from pwcc.explorer.state.address import query_of

GENERATOR = '<meta name="generator" content="pwcc">'


def _index(plan: Plan, tables: Mapping[str, Mapping[str, str]], folder: str) -> dict[str, Any]:
    """As `site.js` describes it."""
    titles = plan.edition.instances
    return {
        "folder": folder,
        "pages": {page: TITLES[page] for page in plan.edition.pages},
        "tables": tables,
        "instances": [
            {"choice": choice, "title": titles[choice], "key": instance_key(state), "query": query_of(state)}
            for choice, state in plan.starts.items()
        ],
        "suggestions": {
            key: list(map(query_of, suggested(key))) for key in plan.starts if isinstance(key, str)
        },
        "figures": {
            key: {"stops": list(map(str, control.stops)), "default": str(control.default)}
            for key, control in positions.CONTROLS.items()
        },
        "groups": len(GROUPS),
    }


def document(
    plan: Plan, tables: Mapping[str, Mapping[str, str]], inline: Mapping[str, str], folder: str, about: str
) -> str:
    """`inline` has the data files that the document itself holds. Without a `folder`, it holds Plotly too."""
    return str(
        render(
            "site.html",
            generator=Markup(GENERATOR),
            title=next(iter(plan.edition.instances.values())),
            about=about,
            index=_index(plan, tables, folder),
            inline=inline,
            style=Markup(style_sheet("site")),
            plotly="" if folder else Markup(get_plotlyjs()),
            modules={"imports": modules("site.js")},
        )
    )
