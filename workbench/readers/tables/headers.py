"""What a header means: the synonyms of each field, and the kind and unit that a header may carry.

A header counts only if it begins with one of these names, whole. choice.py then looks at the cells beneath it.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from workbench.readers.text.curve_labels import find_curve_label
from workbench.readers.text.heats import heat_at_the_start
from workbench.readers.text.labels import Label
from workbench.readers.text.typography import plain
from workbench.readers.text.units import dipole_in_debye, find_unit, length_in_angstrom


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
    band="band origin bandorigin wavenumber",
    De="de welldepth",
    D0="d0 d00",
    vertical="vertical verticalenergy tv",
    angle="angle bondangle",
    dHf0="dhf0",
    dHf298="dhf298",
    dHf="dhf",
    BDE0="bde0 bde0k dh0 dh0k drh0 drh0k deltah0 deltah0k deltarh0 deltarh0k",
    BDE298="bde298 bde298k bde29815k dh298 dh298k dh29815k drh298 drh298k deltah298 deltah298k deltarh298 "
    "deltarh298k deltarh29815k",
    IE="ie ip aie aip iead ionizationenergy ionisationenergy ionizationpotential ionisationpotential adiabaticie "
    "adiabaticip adiabaticionizationenergy adiabaticionisationenergy",
    EA="ea aea eaad electronaffinity adiabaticea adiabaticelectronaffinity",
    PA="pa pa298 pa298k protonaffinity",
    acidity="acidity deltaacidh deltahacid",
)
# The rest of a table of constants. They are known so that none passes for a shorter name, as "a e" would for A.
CONSTANTS = _synonyms(
    rotational="bv alphae alpha ae gammae gamma ge betae",
    constant="omegaeye omegaeze weye weze nu00 v00 nu0 sigma00 dv he h0",
)
# What is measured of the shape of a well. None is fitted, but the best-known curves follow them.
_OF_THE_WELL = _synonyms(
    omega_e="omegae we harmonicfrequency",
    omega_e_x_e="omegaexe wexe",
    delta_G="deltag12 dg12",
    B_e="be",
    B0="b0",
    r0="r0",
    spin_spin="spinspin spinspinconstant",
    gamma="spinrotation spinrotationconstant",
    p="doublingp lambdadoublingp",
    q="doublingq lambdadoublingq",
)
WELL_FIELDS = tuple(dict.fromkeys(_OF_THE_WELL.values()))
ROTATIONAL = ("rotational", "B_e", "B0")
LEVEL_COLUMNS = (
    KINDS
    | CONSTANTS
    | _OF_THE_WELL
    | _synonyms(
        molecule="molecule molecules moleculename species formula compound mol hydride radical system name "
        "chemicalformula molecularformula isotopologue reaction equation bond",
        charge="charge",
        multiplicity="multiplicity mult spinmultiplicity 2s1",
        phase="phase",
        temperature="t temp temperature",
        state="state states electronicstate statelabel term termsymbol label letter stateletter statename symmetry sym "
        "upper upperstate",
        lower="lower lowerstate",
        v_lower="vlower",
        wavelength="wavelength lambdaair lambdavac lambdavacuum airwavelength vacuumwavelength",
        medium="medium",
        v="v vupper vib viblevel vibrationallevel vibrationalquantumnumber",
        projection="lambda",
        rotation_lower="jlower nlower",
        parity="parity parityupper upperparity ef",
        parity_lower="paritylower lowerparity",
        rotation="j n jupper nupper jrot rotationalquantumnumber rotationallevel",
        energy="value level observed energies",
        root="root",
        omega="omega",
        A="a aso spinorbit spinorbitconstant",
        dipole="dipole dipolemoment",
        counted="counted",
        products="products limit dissociationlimit",
        valence="valence",
        computed="computed",
        predicted="predicted",
        doubtful="doubtful",
        A_computed="acomputed",
        kind="kind quantity property",
        uncertainty="uncertainty unc error err sigma stderr std stdev stddev sd standarddeviation "
        "standarderror standarduncertainty uncert 1sigma ±",
        r="r re bondlength",
        angle="theta",
        between="between",
        zpe="zpe zpve zeropointenergy",
        fit="fit fitted use include used included infit useinfit usedinfit includeinfit includedinfit useforfit",
        exclude="exclude excluded omit skip omitted ignore excludefromfit excludedfromfit omitfromfit",
        **_SHARED,
    )
)
TERM_COLUMNS = _synonyms(
    atom="atom element species ion",
    configuration="configuration config conf",
    term="term termsymbol state",
    J="j",
    g="g 2j1 degeneracy statisticalweight",
    energy="energy e level levels value",
    prefix="prefix",
    spectrum="spnum spectrum spectrumnumber",
    **_SHARED,
)
BASELINE_COLUMNS = {
    word: field
    for word, field in LEVEL_COLUMNS.items()
    if field in ("molecule", "state", "root", "r", "angle", "energy", "unit", "note", "zpe", "doubtful")
} | _synonyms(
    r="distance rxh bonddistance internucleardistance separation r1 r2 r3 r4 r5",
    energy="v potential totalenergy etotal",
    kink="kink",
    prediction_error="predictionerror",
    frequencies="frequencies",
    force_constants="forceconstants",
)


_MEASURED = re.compile(r"^[\s_,(]*(exp|expt|experimental|obs|observed|measured)\b[.)]?", re.IGNORECASE)


_ERROR = "uncertainty|unc|error|err|stderr|std|sd|sigma|±"
# dTe, u(Te), error of Te; and Te error, Te_unc. The group holds the name of what is uncertain.
_ERROR_OF = (
    re.compile(rf"(?:(?i:{_ERROR})|u|delta|d(?=[TD]))[ _]?(?:of |in |on )?\(?(?P<of>\w+)\)?(?P<rest>.*)"),
    re.compile(rf"(?P<of>\w+?)[ _]?\(?(?i:{_ERROR})\)?(?![a-z])(?P<rest>.*)"),
)
_OF_THE_BOND = re.compile(r"[rRd][_ ]?\(?(?:[A-Z][a-z]?[-,]?[HD]|[HD][-,]?[A-Z][a-z]?)\)?(?![a-z])(.*)")  # R(C-H), rOH
_OF_THE_LOWER = {
    "v": "v_lower",
    "state": "lower",
    "j": "rotation_lower",
    "n": "rotation_lower",
    "parity": "parity_lower",
}
_YES_OR_NO = re.compile(r"y(es)? ?(/|or) ?no?|1/0|0/1|true/false|t/f|\?", re.IGNORECASE)
MARKS = ("computed", "predicted", "doubtful", "A_computed")  # of a row, each yes or no
YES, NO = ("yes", "y", "true", "1", "1.0"), ("no", "n", "false", "0", "0.0")
OWN_LENGTH = "r of the next states"  # the field of each column of lengths, where there are several
VALUE_FIELDS = set(KINDS.values()) - {"angle"}
NUMERIC_FIELDS = {*KINDS.values(), "uncertainty", "zpe", "r", OWN_LENGTH, "A", "dipole", *WELL_FIELDS, "kink"}


@dataclass(frozen=True)
class Column:
    index: int
    header: str
    field: str
    rest: str  # what follows the name: a unit, or words that make it some other column
    of: str = ""  # for an uncertainty, the field that its header names
    told: bool = False  # by the recipe, so that it is not judged

    @property
    def understood(self) -> bool:
        """Whether what follows its name is nothing, or a unit that suits it."""
        if not self.rest or self.field in CONSTANTS.values() or (self.field, self.rest) == ("uncertainty", "%"):
            return True
        if self.field in ("fit", "exclude", *MARKS):
            return bool(_YES_OR_NO.fullmatch(self.rest))
        if self.field in ("force_constants", "wavelength"):
            return True
        if self.field == "temperature":
            return self.rest == "K"
        if self.field == "frequencies":
            return find_unit(self.rest) == "cm-1"
        if self.field == "dipole":
            return dipole_in_debye(self.rest) is not None
        if self.field in ("r", "r0", OWN_LENGTH):
            return length_in_angstrom(self.rest) is not None
        return self.field in NUMERIC_FIELDS and find_unit(self.rest) is not None


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """A `text` as its letters and digits alone, in lower case.

    A letter of any script stays, and so does the ? that stands for a lost one: without it, ωe would be e.
    """
    return re.sub(r"[^\w±%?\ufffd]|_", "", plain(text).lower().replace("+/-", "±").replace("+-", "±")).rstrip("?")


@lru_cache(maxsize=4096)
def _rest(text: str) -> str:
    return re.sub(
        r"^[\s/,_(\[]*(?:in )?|[\s)\]]*$", "", _MEASURED.sub("", re.sub(r"\(1 ?sigma\)|(?<=\()1 ?sigma,", "", text))
    )


def _named_uncertainty(index: int, header: str, text: str, synonyms: Mapping[str, str]) -> Column | None:
    if "unc" not in synonyms:  # this kind of table has no uncertainties
        return None
    for pattern in _ERROR_OF:
        found = pattern.fullmatch(re.sub(r"(?<=[TD])_(?=[e0])", "", text))
        if found and (of := synonyms.get(squeezed(found["of"]))) in NUMERIC_FIELDS | set(CONSTANTS.values()):
            is_unit = found["of"] == "A"  # of length
            return None if is_unit else Column(index, header, "uncertainty", _rest(found["rest"]), of or "")
    return None


def column(index: int, header: str, synonyms: Mapping[str, str]) -> Column | None:
    """The column at this `index`, if its `header` begins with one of the `synonyms`."""
    text = plain(header[:80]).lstrip("#").strip()
    if "unc" in synonyms and header.strip() in ("Σ", r"$\Sigma$", r"\Sigma"):  # the spin's projection, not σ
        return Column(index, header, "projection", "")
    if "vlower" in synonyms and (primed := re.fullmatch(r"(v|state|j|n|parity) ?\^?(''|\")", text, re.IGNORECASE)):
        return Column(index, header, _OF_THE_LOWER[primed[1].lower()], "")
    if "vlower" in synonyms and (light := re.fullmatch(r"lambda\W*((?:nm|angstrom|air|vac).*)", text, re.IGNORECASE)):
        return Column(index, header, "wavelength", _rest(light[1]))
    if re.match(r"dE\b", text):  # a difference, not De
        return None
    if "rxh" in synonyms and (bond := _OF_THE_BOND.fullmatch(text)):
        return Column(index, header, "r", _rest(bond[1]))
    if "dhf0" in synonyms and (heat := heat_at_the_start(text)):
        return Column(index, header, heat[0], _rest(heat[1]))
    for end in reversed([gap.start() for gap in re.finditer(r"[\s(\[/,_]|$", text)]):
        if field := synonyms.get(squeezed(text[:end])):
            found = Column(index, header, field, _rest(text[end:]))
            return found if found.understood else _named_uncertainty(index, header, text, synonyms) or found
    return _named_uncertainty(index, header, text, synonyms)


def kind_named(text: str) -> str | None:
    """The kind of row that a cell's `text` names."""
    heat = heat_at_the_start(text)
    return heat[0] if heat and not heat[1].strip() else KINDS.get(squeezed(text))


def columns(cells: list[str], synonyms: Mapping[str, str]) -> list[Column]:
    """The columns whose headers begin with one of the `synonyms`."""
    return [found for index, header in enumerate(cells[:1000]) if (found := column(index, header, synonyms))]


@lru_cache(maxsize=4096)
def state_column(index: int, header: str) -> tuple[Column, Label] | None:
    """The column at this `index`, if its `header` is a state's label, perhaps with a unit: X 2Pi (eV), or E(X 2Pi)."""
    text = plain(header[:80]).lstrip("# ")
    ways = [(text[: gap.start()], text[gap.end() :].strip(" ()[]")) for gap in re.finditer(r" ?[(\[/,_]| (in )?", text)]
    for name, unit in [*(way for way in ways if find_unit(way[1])), (text, "")]:
        if label := find_curve_label(re.sub(r"^[EV] ?\((.{3,})\)$|^[EV]_", r"\1", name)):
            return Column(index, header, "energy", unit), label
    return None
