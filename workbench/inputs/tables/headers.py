"""What a table's columns mean: their synonyms, and the kind and unit that a header may carry."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from workbench.core.molecule import State
from workbench.errors import InputError
from workbench.inputs.text.labels import parse_label
from workbench.inputs.text.typography import plain
from workbench.inputs.text.units import find_unit


def _synonyms(**fields: str) -> dict[str, str]:
    return {word: field for field, words in fields.items() for word in words.split()}


_SHARED = {
    "unit": "unit units energyunit",
    "source": "source sources reference references ref citation",
    "note": "note notes comment comments remark remarks",
}
KINDS = _synonyms(
    energy="energy e",
    Te="te termenergy termvalue excitationenergy",
    T0="t0 t00",
    De="de welldepth",
    D0="d0 d00",
    vertical="vertical verticalenergy tv",
    angle="angle bondangle",
)
LEVEL_COLUMNS = KINDS | _synonyms(
    molecule="molecule molecules moleculename species formula compound mol hydride radical system",
    state="state states electronicstate statelabel term termsymbol label",
    energy="value level observed energies",
    root="root",
    omega="omega",
    omega_e="omegae we",
    A="a aso spinorbit spinorbitconstant",
    counted="counted",
    products="products limit dissociationlimit",
    valence="valence",
    kind="kind quantity",
    uncertainty="uncertainty unc error err sigma stderr teuncertainty teerror energyuncertainty energyerror",
    r="r re bondlength",
    angle="theta",
    between="between",
    zpe="zpe zpve zeropointenergy",
    fit="fit fitted use include",
    exclude="exclude excluded omit skip",
    **_SHARED,
)
TERM_COLUMNS = _synonyms(
    atom="atom element species ion",
    configuration="configuration config conf",
    term="term termsymbol state",
    J="j",
    energy="energy e level levels value",
    prefix="prefix",
    **_SHARED,
)
BASELINE_COLUMNS = {
    word: field
    for word, field in LEVEL_COLUMNS.items()
    if field in ("molecule", "state", "root", "r", "angle", "energy", "unit", "note")
} | _synonyms(r="distance rxh", energy="v potential totalenergy etotal")


_MEASURED = re.compile(r"^[\s_,(]*(exp|expt|experimental|obs|observed|measured)\b[.)]?", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    rest: str  # what follows the name: a unit, or words that make it some other column


def squeezed(text: str) -> str:
    """A `text` as its letters and digits alone, in lower case."""
    return re.sub(r"[^a-z0-9]", "", plain(text).lower())


def columns(cells: list[str], synonyms: Mapping[str, str]) -> list[Column]:
    """The columns whose header begins with a known name."""
    found = []
    for index, header in enumerate(cells[:1000]):
        text = plain(header[:80]).lstrip("#").strip()
        ends = [gap.start() for gap in re.finditer(r"[\s(\[/,_]|$", text)]
        for end in reversed(ends):
            if field := synonyms.get(squeezed(text[:end])):
                rest = re.sub(r"^[\s/,_(\[]*(?:in )?|[\s)\]]*$", "", _MEASURED.sub("", text[end:]))
                found.append(Column(index, header, field, rest))
                break
    return found


def state_column(index: int, header: str) -> tuple[Column, State] | None:
    """The column at this `index`, if its `header` is a state's label, perhaps with a unit: X 2Pi (eV), or E(X 2Pi)."""
    text, unit = plain(header[:80]), ""
    if (found := re.fullmatch(r"(.+?) ?[(\[/,]([^(\[,]+?)[)\]]?", text)) and find_unit(found[2]):
        text, unit = found[1], found[2]
    try:
        label = parse_label(re.sub(r"^[EV] ?\((.{3,})\)$|^[EV]_", r"\1", text))
    except InputError:
        return None
    return Column(index, header, "energy", unit), label.state
