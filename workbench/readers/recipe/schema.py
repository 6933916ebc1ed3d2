"""The keys of a recipe. The descriptions go into the JSON Schema, where editors show them."""

import json
from collections.abc import Sequence
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from workbench.core.integrals import INTEGRALS
from workbench.core.model import Morse
from workbench.errors import quoted
from workbench.readers.recipe.error_priors import Errors
from workbench.readers.text.numbers import parse_number

LARGEST = 1e6  # no integral in eV comes near; beyond it the arithmetic loses its digits
TABLE_KEYS = ("data", "atoms", "geometries", "baseline", "moments", "minima")  # each takes a list of files


def _number(value: object) -> object:
    if isinstance(value, bool):
        raise ValueError(f"it must be a number, not {str(value).lower()}.")
    if not isinstance(value, str):
        return value
    number = parse_number(value)
    if number.unit not in (None, "eV") or number.error is not None or number.doubtful:
        raise ValueError(f"{quoted(value)} must be a plain number. Energies in a recipe are in eV.")
    return number.value


def _bound(sign: str) -> BeforeValidator:
    """An infinite bound of this `sign` is no bound. YAML writes it .inf."""
    spellings = {f"{sign}inf", f"{sign}.inf", f"{sign}infinity"}
    return BeforeValidator(lambda value: None if str(value).lower().removeprefix("+") in spellings else value)


def _integral(value: object) -> object:
    if isinstance(value, dict):
        return value
    if isinstance(value, str) and value.strip().lower() == "free":
        return {"free": True}
    try:
        if value is not None:
            return {"value": _number(value)}
    except ValueError:
        pass
    raise ValueError(
        f"{quoted(value) if value is not None else 'nothing'} is not a value for an integral. Write a number in eV, "
        f"free, or a tie such as {{expr: K + 2.64}}."
    )


def _list(value: object) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else [value]


def _file(value: object) -> object:
    return {"file": value} if isinstance(value, str) else value


def _atom_files(value: Any) -> object:
    """{C: file} is short for {atom: C, file: file}."""
    found = []
    for item in _list(value):
        if isinstance(item, dict) and "file" not in item:
            found += [{"atom": atom, **(f if isinstance(f, dict) else {"file": f})} for atom, f in item.items()]
        else:
            found.append(item)
    return found


Number = Annotated[float, Field(ge=-LARGEST, le=LARGEST), BeforeValidator(_number)]
Positive = Annotated[float, Field(ge=1e-9, le=LARGEST), BeforeValidator(_number)]
Names = Annotated[list[str], BeforeValidator(_list, json_schema_input_type=list[str] | str)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, coerce_numbers_to_str=True)


class Prior(Section):
    value: Number
    sigma: Positive


def _slope(value: object) -> object:
    """A number alone is the σ of a prior about 0."""
    return value if isinstance(value, dict) else {"value": 0, "sigma": value}


Slope = Annotated[Prior, BeforeValidator(_slope, json_schema_input_type=Prior | float)]
SurfaceTerm = Literal[
    "electrons", "period", "charge", "electrons*period", "electrons*charge", "period*charge",
    "electrons*electrons", "period*period", "charge*charge",
]  # fmt: skip


class Integral(Section):
    free: bool | None = Field(default=None, description="Whether the fit varies it")
    value: Number | None = Field(default=None, description="Its fixed value, or where the fit starts, in eV")
    min: Annotated[Number | None, _bound("-")] = None
    max: Annotated[Number | None, _bound("")] = None
    per: Literal["atom", "molecule", "all"] = Field(default="atom", description="Which molecules share one value")
    trend: Literal["constant", "linear", "quadratic"] | None = Field(
        default=None, description="A polynomial in the atom's valence electrons, for each periodic row and charge"
    )
    surface: dict[SurfaceTerm, Slope] | None = Field(
        default=None, description="A trend over the whole table: its terms, each with the prior of its slope"
    )
    scatter: Positive | None = Field(default=None, description="How far each atom may leave the trend, in eV")
    prior: Prior | None = Field(default=None, description="What is known of it before the fit")
    expr: str | None = Field(default=None, description="A tie: arithmetic on other integrals")

    @property
    def course(self) -> str | None:
        """The integral's kind of trend, a surface being one."""
        return "surface" if self.surface is not None else self.trend

    @model_validator(mode="after")
    def _makes_sense(self) -> Self:
        given = self.model_dump(exclude_defaults=True)
        for_free = [key for key in ("min", "max", "trend", "surface", "scatter", "prior") if key in given]
        low, high = -LARGEST if self.min is None else self.min, LARGEST if self.max is None else self.max
        extra = for_free + [key for key in ("value", "free") if given.get(key, False) is not False]
        if self.expr is not None and extra:
            raise ValueError(f"a tied integral takes its value from expr, so it cannot have {extra[0]}. Remove one.")
        if self.free is None and for_free:
            raise ValueError(f"{for_free[0]} is for a free integral. Add free: true, or remove {for_free[0]}.")
        if not self.free and self.expr is None and self.value is None:
            raise ValueError("it has no value. Give value, free: true or expr.")
        if low >= high:
            raise ValueError(f"min ({low:g}) is not below max ({high:g}). Swap them, or fix the integral at a number.")
        if self.value is not None and not low <= self.value <= high:
            raise ValueError(f"the value {self.value:g} lies outside the bounds min and max. Move it, or widen them.")
        if self.trend and self.surface is not None:
            raise ValueError("a trend runs along one row, and a surface over all of them. Keep one of the two.")
        if self.scatter and not self.course:
            raise ValueError("scatter is the spread about a trend. Add trend: constant or linear, or a surface.")
        if self.course and self.per == "molecule":
            raise ValueError("a trend runs over atoms, so it cannot be per: molecule. Remove one of the two.")
        return self


Integrals = dict[
    str, Annotated[Integral, BeforeValidator(_integral, json_schema_input_type=Integral | float | Literal["free"])]
]


class File(Section):
    file: str = Field(default="", description="A path from the recipe's folder, or a bundled dataset's name")
    levels_of: str | None = Field(
        default=None, description="In place of a file: the best-known levels of another recipe or result folder"
    )
    states: Literal["bonding", "bound", "measured", "all"] | list[str] = Field(
        default="bonding", description="Which of those. bonding: first roots that are neither repulsive nor promoted"
    )
    at: Literal["minima", "ground"] = Field(
        default="minima", description="ground: all at the ground state's geometry, and not each at its own"
    )
    atom: str | None = Field(default=None, description="The atom of a NIST export")
    molecule: str | None = Field(default=None, description="The molecule of a table that does not name it")
    unit: str | None = Field(default=None, description="The unit, where the table names none")
    sheet: str | None = Field(default=None, description="The sheet of a workbook")
    columns: dict[str, str] = Field(
        default={}, description="By its header or its number, what a column is: state, Te (cm-1), ignore and so on"
    )
    only: Literal["diatomics"] | None = Field(default=None, description="Take no other molecules from this table")
    background: bool = Field(
        default=False, description="Its rows support the fit, and give way to those of other tables for the same state"
    )

    @model_validator(mode="after")
    def _has_one_origin(self) -> "File":
        if bool(self.file) == bool(self.levels_of):
            raise ValueError("a table needs either file or levels_of. Give one of them.")
        if self.file and (self.states != "bonding" or self.at != "minima"):
            raise ValueError("the keys states and at need levels_of. To leave out rows of a file, use exclude.")
        return self


_OneFile = Annotated[File, BeforeValidator(_file, json_schema_input_type=File | str)]
_ByAtom = dict[str, File | str]
Files = Annotated[list[_OneFile], BeforeValidator(_list, json_schema_input_type=list[File | str] | File | str)]
AtomFiles = Annotated[
    list[_OneFile],
    BeforeValidator(_atom_files, json_schema_input_type=list[File | _ByAtom | str] | File | _ByAtom | str),
]


class MorseCurve(Section):
    D: Positive = Morse.D
    a: Annotated[Positive, Field(le=10)] = Morse.a
    r0: Annotated[Positive, Field(le=10)] = Morse.r0


class ModelChoice(Section):
    method: Literal["pairing", "configuration", "resonance", "orbitals"] | None = Field(
        default=None, description="Default: resonance"
    )
    atom: Literal["slater", "observed", "anchored"] | None = Field(default=None, description="Default: observed")
    promotion: bool | None = Field(default=None, description="Whether resonance lets s electrons into p. Default: true")
    deep_s: bool | None = Field(default=None, description="Whether orbitals leaves out s and its two electrons")
    morse: MorseCurve | None = Field(default=None, description="The curve of H2, which gives the default J_HH and K_HH")


def _angle(value: object) -> object:
    return "optimize" if value in ("optimize", "optimise") else _number(value)


class Override(ModelChoice):
    r: Annotated[float, Field(ge=0.5, le=5), BeforeValidator(_number)] | None = Field(
        default=None, description="X–H, in Å"
    )
    angle: Annotated[float | Literal["optimize"], BeforeValidator(_angle)] | None = Field(
        default=None, description="H–X–H"
    )
    integrals: Integrals = {}


class Fitting(Section):
    loss: Literal["linear", "huber", "cauchy"] = Field(default="linear", description="huber and cauchy resist outliers")
    model_error: Positive | None = Field(
        default=None, description="The model's scatter in eV. Default: from the residuals"
    )
    usual_scatter: Positive | None = Field(
        default=None, description="The scatter in eV to expect before any residual is seen. Default: 0.1"
    )
    scatter: Literal["pooled", "by-period"] = Field(
        default="pooled", description="by-period: periods 4 and 5 each have a scatter of their own"
    )
    starts: int = Field(default=8, ge=1, le=200, description="How many starts a nonlinear fit tries")
    seed: int = Field(default=0, ge=0, lt=2**63)


class Recipe(Section):
    """A valence-workbench recipe."""

    title: str = ""
    note: str = Field(default="", description="Shown with the result")
    data: Files = Field(default=[], description="Tables of levels")
    atoms: AtomFiles = Field(default=[], description="Tables of atomic terms. Default: the bundled NIST values")
    geometries: Files = Field(
        default=[], description="Geometries for states whose rows give none. Default: the bundled ones"
    )
    baseline: Files = Field(
        default=[], description="Computed energies for the model to correct: nevpt2-cbs, ccsd-t-cbs or yours"
    )
    moments: Files = Field(
        default=[], description="Computed dipoles and couplings. Default: NAME.moments.csv, beside the baseline"
    )
    minima: Files = Field(
        default=[], description="A second baseline, of minima. A state that both have is estimated by both together"
    )
    molecules: Names = Field(default=[], description="Default: all in the data. One without data is only predicted")
    exclude: Names = Field(
        default=[], description="Molecules or states, such as FH B 1Sigma+, that are listed but not fitted"
    )
    combine: bool = Field(
        default=False, description="Weigh each row with the same one of a background, which it otherwise replaces"
    )
    radicals: Literal["fit", "predict"] = Field(
        default="fit",
        description="predict: add the hydrides between XH and the saturated one, and fit none of their rows",
    )
    geometry: Literal["measured", "optimize"] = Field(
        default="measured", description="optimize: let the model find each angle"
    )
    unmeasured_terms: Literal["keep-s2", "scale"] = Field(
        default="keep-s2",
        description="For an atom with no known s1 term. scale: take those of the nearest in its group",
    )
    spin_orbit: Literal["centres", "levels"] = Field(
        default="centres",
        description="levels: free the atom's terms of spin-orbit coupling, and on curves fit each component as such",
    )
    shifts: Literal["sloping", "flat"] = Field(
        default="sloping",
        description="flat: a baseline's shifts are largest at the bond length, and so leave that length alone",
    )
    model: ModelChoice = ModelChoice()
    integrals: Integrals = {}
    minima_integrals: Integrals = Field(default={}, description="The shifts that correct the minima")
    overrides: dict[str, Override] = Field(default={}, description="Settings for one molecule")
    fitting: Fitting = Fitting()
    errors: Errors = Field(default=Errors(), description="The size of each kind of the model's error")


def json_schema() -> str:
    schema = Recipe.model_json_schema()
    integrals = schema["properties"]["integrals"]
    schema["$defs"]["Value"] = integrals["additionalProperties"]
    # Listing the names lets an editor complete them.
    named = {name: {"$ref": "#/$defs/Value"} for name in INTEGRALS}
    schema["$defs"]["Integrals"] = {"type": "object", "properties": named, "additionalProperties": False}
    for owner, key in ((schema, "integrals"), (schema, "minima_integrals"), (schema["$defs"]["Override"], "integrals")):
        owner["properties"][key] = {"$ref": "#/$defs/Integrals"}
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}, indent=1) + "\n"
