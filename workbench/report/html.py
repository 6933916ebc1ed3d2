"""Pages as HTML."""

import base64
import io
from functools import cache

from jinja2 import Environment, PackageLoader
from markupsafe import Markup, escape

from workbench.report.pages.page import Page, Table
from workbench.report.symbols import typeset

COLOURS = 128  # a line drawing needs no more, and is then a third of the size


def typeset_html(text: str) -> Markup:
    """A `text` that stays text, but for its integrals, which become symbols."""
    return Markup(typeset(text, lambda head, lower: f"<i>{head}</i><sub>{lower}</sub>", lambda rest: str(escape(rest))))


def _embedded(png: bytes) -> str:
    from PIL import Image

    smaller = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(smaller, "png")
    return f"data:image/png;base64,{base64.b64encode(smaller.getvalue()).decode()}"


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("workbench.report"), autoescape=True, trim_blocks=True, lstrip_blocks=True
    )
    environment.tests["table"] = lambda item: isinstance(item, Table)
    environment.filters |= {"typeset": typeset_html, "embedded": _embedded}
    return environment


def rendered(template: str, **parts: object) -> str:
    """The `template` of this name, filled with these `parts`."""
    return _environment().get_template(template).render(**parts)


def fragment(page: Page) -> str:
    """A `page` for a notebook."""
    return rendered("page.html", page=page)
