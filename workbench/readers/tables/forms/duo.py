"""The potentials of an input file of Duo, each as a small table. Couplings and dipoles are passed over."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from workbench.errors import InputError
from workbench.readers.tables.forms.workbook import Lines
from workbench.readers.text.numbers import size_of
from workbench.readers.text.units import IN_EV, find_unit, length_in_angstrom

_OPENING = re.compile(r"^[ \t]*(abinitio[ \t]+)?poten(?:tial)?[ \t]+(\S+)[ \t]*$", re.IGNORECASE | re.MULTILINE)
_SYMMETRIES = ("Sigma", "Pi", "Delta", "Phi")


@dataclass
class _Block:
    line: int
    label: str  # in which case matters: a is not A
    is_ab_initio: bool  # it holds the computed points to which the potential of the same label was fitted
    keys: dict[str, list[str]] = field(default_factory=dict)
    points: Lines = field(default_factory=list)

    @property
    def is_a_grid(self) -> bool:
        return self.keys.get("type", [""])[0].lower() == "grid"


def _without_comments(text: str) -> str:
    return re.sub(r"\(.*?\)", "", text)


def is_duo(text: str) -> bool:
    """Whether a `text` has a block of a potential, and a line that begins its values."""
    return bool(re.search(r"(?im)^[ \t]*values\b", text) and _OPENING.search(_without_comments(text)))


def _blocks(lines: list[str]) -> Iterator[_Block]:
    block = None
    for number, line in enumerate(lines, 1):
        words = line.replace(",", " ").split()
        if block is None and (found := _OPENING.match(line)):
            block = _Block(number, found[2], is_ab_initio=bool(found[1]))
        elif block and words and words[0].lower() == "end":
            yield block
            block = None
        elif block and words and "values" in block.keys:
            block.points.append((number, words[:2]))  # a third column holds weights
        elif block and words:
            block.keys[words[0].lower()] = words[1:]
    if block:
        raise InputError(f"line {block.line}: this block has no end. Add a line with that word.")


def _state(block: _Block) -> str:
    keys = {name: "".join(words) for name, words in block.keys.items()}
    Lambda, multiplicity = keys.get("lambda", "").lstrip("+-"), keys.get("mult") or keys.get("multiplicity", "")
    if spin := size_of(keys.get("spin", "")):
        multiplicity = multiplicity or str(round(2 * spin + 1))
    if Lambda not in tuple("0123") or not multiplicity.isdigit():
        raise InputError(f"line {block.line}: this potential does not say its state. Give it lambda and mult.")
    sign = "" if int(Lambda) else "-" if "-" in keys.get("symmetry", "") else "+"
    return f"{multiplicity}{_SYMMETRIES[int(Lambda)]}{sign}"


def _header(block: _Block, name: str) -> list[str]:
    units = block.keys.get("units", [])
    if unknown := [unit for unit in units if find_unit(unit) not in IN_EV and not length_in_angstrom(unit)]:
        raise InputError(f"line {block.line}: {unknown[0]} is no unit of a potential. Write cm-1, hartree or bohr.")
    if size_of("".join(block.keys.get("factor", ["1"]))) != 1:
        raise InputError(f"line {block.line}: a potential with a factor is not read. Multiply it into the values.")
    energy = next((unit for unit in units if find_unit(unit)), "cm-1")
    length = next((unit for unit in units if not find_unit(unit)), "angstrom")
    return [f"r ({length})", f"{name} ({energy})"]


def _adjusted(block: _Block) -> Lines:
    """The points of a `block`, raised by what its line adjust says."""
    if not (words := block.keys.get("adjust")):
        return block.points
    own = next(filter(None, map(find_unit, block.keys.get("units", []))), "cm-1")
    by, unit = size_of(words[0]), find_unit("".join(words[1:])) if words[1:] else "cm-1"
    if by is None or unit not in IN_EV:
        raise InputError(f"line {block.line}: this block's adjust is no energy. Write it as in adjust 3000 cm-1.")
    shift = by * IN_EV[unit] / IN_EV[own]
    energies = [size_of(cells[-1]) for _, cells in block.points]
    pairs = zip(block.points, energies, strict=True)
    return [(line, cells if each is None else [cells[0], repr(each + shift)]) for (line, cells), each in pairs]


def molecule(text: str) -> str:
    """The molecule that the file's line atoms or molecule names, without mass numbers; empty if it has neither.

    Our own files name it in a comment, with its charge.
    """
    if named := re.search(r"(?m)^\(molecule (\S+)\)", text):
        return named[1]
    found = re.search(r"(?im)^[ \t]*(?:atoms|molecule)[ \t]+(.+)", _without_comments(text))
    return re.sub(r"-\d+|\s", "", found[1]) if found else ""


def tables(file: str, text: str) -> list[tuple[Lines, bool]]:
    """A header and points for each potential, and whether they are an abinitio grid that stands for a formula."""
    try:
        blocks, found = list(_blocks(_without_comments(text).split("\n"))), []
        for block in blocks:
            same = [each for each in blocks if each.label == block.label]
            if block is not same[0]:
                continue
            grid = min((each for each in same if each.is_a_grid), key=lambda each: each.is_ab_initio, default=None)
            if grid is None:
                raise InputError(
                    f"line {block.line}: this potential is a formula, and only grids are read. Give its points, with "
                    f"type grid."
                )
            found.append(([(grid.line, _header(grid, _state(block))), *_adjusted(grid)], grid.is_ab_initio))
    except InputError as error:
        raise InputError(f"{file}, {error}") from None
    return found
