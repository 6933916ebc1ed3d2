"""The commands that help to write a recipe."""

import os
import re
import sys
from dataclasses import asdict
from json import dumps
from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option

import workbench
from workbench.cli.app import Atoms, Json, Plot, Unit, app, has_unicode, only_recipe, say, show
from workbench.cli.what_if import WhatIf, with_what_if
from workbench.errors import InputError
from workbench.report.exports.one_file import write_file


@app.command("list")
def list_bundled(
    molecule: Annotated[str | None, Argument(metavar="[MOLECULE]", help="Show what is known of it.")] = None,
    unit: Unit = "eV",
    json: Json = False,
) -> None:
    """The bundled recipes and datasets, or one molecule's data."""
    from workbench.readers.sources import bundled

    if molecule:
        show(workbench.known(molecule), json, unit)
        return
    found = {}
    for kind, pattern in (("recipes", r'^title: "?(.*?)"?$'), ("datasets", r"^# (.*)")):
        titles = {
            name: re.findall(pattern, path.read_text(encoding="utf-8"), re.MULTILINE)[0]
            for name, path in bundled(kind).items()
        }
        found[kind] = [
            {"name": name, "title": title, "path": str(bundled(kind)[name])} for name, title in titles.items()
        ]
    lists = [
        "\n".join([kind.capitalize(), *(f"  {row['name']:<21}{row['title']}" for row in rows)])
        for kind, rows in found.items()
    ]
    say(dumps({"format": 1, **found}, indent=1) if json else "\n\n".join(lists))


def _seen_from(folder: Path, name: str) -> str:
    """A table's name on the command line, as a recipe in `folder` must give it. It may be C=FILE:unit."""
    prefix, path = "", name
    if "=" in name and not os.path.exists(name):
        prefix, path = name[: name.index("=") + 1], name.partition("=")[2]
    if os.path.isabs(path) or not (os.path.isfile(path) or os.path.isfile(path.rpartition(":")[0])):
        return name
    # ".." leads up from where a linked folder really is, so both ends must be real.
    real = os.path.join(os.path.realpath(os.path.dirname(path)), os.path.basename(path))
    try:
        return prefix + Path(os.path.relpath(real, os.path.realpath(folder))).as_posix()
    except ValueError:  # on Windows, no relative path leads to another drive
        return prefix + Path(real).as_posix()


@app.command()
def new(
    recipe: Annotated[
        Path | None, Argument(metavar="[RECIPE]", help="The file to write. Default: named after the table.")
    ] = None,
    data: Annotated[
        str | None,
        Option(metavar="FILE", help="Your table of levels, as FILE or CH=FILE. Default: Stehn's, as an example."),
    ] = None,
    atoms: Atoms = None,
    join: Annotated[bool, Option("--join", help="Fit your rows together with the bundled ones in any case.")] = False,
) -> None:
    """Write a commented recipe that suits a table."""
    from workbench.jobs.new import readings, starter
    from workbench.readers.given import split_name
    from workbench.report.pages.check import as_text

    table = data or "stehn-1937"
    path = recipe or Path(f"{Path(split_name(data, Path()).file).stem if data else 'recipe'}.yaml")
    if os.path.lexists(path) and not (path.is_file() and path.stat().st_size == 0):
        raise InputError(f"{path} is already there, and was left as it is. Name another file: workbench new OTHER.yaml")
    for reading in readings(table, atoms or []):
        print(as_text(reading, has_unicode()), end="\n\n", file=sys.stderr)
    text = starter(
        table,
        _seen_from(path.parent, table),
        atoms or [],
        [_seen_from(path.parent, name) for name in atoms or []],
        join,
    )
    write_file(path, text.encode())
    say(text.rstrip("\n"))
    print(f"\nWrote the recipe above. Run it with:\n  workbench fit {path}", file=sys.stderr)


@app.command()
@with_what_if
def check(
    recipe: Annotated[str | None, Argument(metavar="RECIPE", help="A recipe's path, or a bundled name.")] = None,
    plot: Plot = None,
    *,
    what_if: WhatIf,
    json: Json = False,
) -> None:
    """List every problem, and show how columns and curves are read."""
    from workbench.api.opening import checked
    from workbench.report.pages.check import check_text

    name = "atlas" if recipe is None and what_if.get("data") else only_recipe(recipe)
    record = checked(name, what_if)
    if plot and (record.curves or not record.problems):
        from workbench.report.figures.check import readings_figure
        from workbench.report.figures.style import save

        save(readings_figure(record.curves), plot)
    if json:
        say(dumps({"format": 1, **asdict(record)}, indent=1))
        raise Exit(2 if record.problems else 0)
    if text := check_text(record, name, has_unicode()):
        say(text)
    if record.problems:
        raise InputError(*record.problems)


@app.command()
def schema() -> None:
    """Print the JSON Schema of a recipe, for editors."""
    from workbench.readers.recipe.schema import json_schema

    say(json_schema().rstrip("\n"))
