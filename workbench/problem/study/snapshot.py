"""A study's inputs as files that rerun it from one folder, whatever later happens to the originals."""

import re
from pathlib import Path

import yaml

from workbench.problem.study.loading import Study
from workbench.readers.recipe.schema import TABLE_KEYS
from workbench.readers.text.formulas import parse_molecule
from workbench.version import __version__


def snapshot(study: Study) -> dict[str, bytes]:
    """The files by their paths: the tables and the recipe byte for byte, and a recipe.yaml that points at them."""
    files = {"inputs/recipe-as-given.yaml": study.document.source.content}
    recipe = study.recipe.model_dump(exclude_defaults=True)
    for key in TABLE_KEYS:
        recipe[key] = []
        for number, source in enumerate(getattr(study.tables, key), 1):
            name = re.sub(r"[^\w.-]", "_", (source.path or Path("table.csv")).name, flags=re.ASCII)[-80:]
            name = re.sub(rf"^{key}-\d+-", "", name)  # when a result folder is itself the input
            files[path := f"inputs/{key}-{number}-{name}"] = source.content
            entry: dict[str, object] = {"file": path, "atom": source.atom, "unit": source.unit, "sheet": source.sheet}
            entry |= {"molecule": source.molecule, "only": source.only, "background": source.background}
            entry |= {"columns": dict(source.columns)}
            recipe[key].append({field: value for field, value in entry.items() if value})
    molecules = {subject.molecule for subject in study.subjects}
    recipe |= {
        "molecules": study.read,
        "exclude": study.exclusions,
        "overrides": {name: o for name, o in recipe.get("overrides", {}).items() if parse_molecule(name) in molecules},
        "fitting": study.recipe.fitting.model_dump(exclude_none=True),
    }
    text = yaml.safe_dump({key: value for key, value in recipe.items() if value}, sort_keys=False, allow_unicode=True)
    return files | {
        "recipe.yaml": f"# As run by valence-workbench {__version__}. To rerun: workbench fit FOLDER\n{text}".encode()
    }
