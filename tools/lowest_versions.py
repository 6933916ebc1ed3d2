"""Prints the lowest version of each dependency that pyproject.toml allows, for pip. `.ci/run` tries them."""

import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for requirement in project["dependencies"] + project["optional-dependencies"]["compute"]:
        print(requirement.replace(">=", "=="))
