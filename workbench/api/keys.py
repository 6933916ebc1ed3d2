"""The attributes of each result, for editors. Do not edit: `make generated` writes this from the records."""

from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pandas import DataFrame


class Keys:
    format: int
    version: str
    warnings: list[str]
    notes: list[str]


class ComputeKeys(Keys):
    file: str
    method: str
    basis: str
    molecules: "DataFrame"
    moments_file: str | None


class ForcesKeys(Keys):
    molecule: str
    state: str
    occupation: dict[str, int]
    r: float
    angle: float
    on: str
    centres: "DataFrame"
    AD: list[float]
    EC: list[float]
    GC: list[float]
    EGC: list[float]
    bending: dict[str, Any]
    rule: dict[str, Any]
    changes: "DataFrame"
    curve: "DataFrame"


class KnownKeys(Keys):
    molecule: str
    levels: "DataFrame"
    ionization_energy: float | None
    ionization_source: str


class RecipeKeys(Keys):
    title: str
    note: str
    seed: int
    energy_unit: str
    changes: list[str]
    assumed: list[str]
    conflicts: "DataFrame"
    changed: "DataFrame"


class TrendsKeys(Keys):
    energy_unit: str
    fits: "DataFrame"
    trends: "DataFrame"
    integrals: "DataFrame"
    observations: "DataFrame"
    states: "DataFrame"
    held_out: "DataFrame"
    held: "DataFrame"
    dependences: "DataFrame"


class BandsKeys(RecipeKeys):
    molecule: str
    recipe: str
    model_only: bool
    air: bool
    bands: "DataFrame"
    sub_bands: "DataFrame"
    near_nm: float | None
    seen: "DataFrame"


class BootstrapKeys(RecipeKeys):
    samples: int
    integrals: "DataFrame"
    states: "DataFrame"


class CrossValidationKeys(RecipeKeys):
    by: str
    summary: dict[str, dict[str, Any]]
    observations: "DataFrame"


class CurvesKeys(RecipeKeys):
    molecule: str
    recipe: str
    model_only: bool
    atoms: list[str]
    masses_u: list[float]
    curves: "DataFrame"
    levels: "DataFrame"
    mass_numbers: list[int]
    couplings: "DataFrame"
    omega_curves: "DataFrame"
    dipoles: "DataFrame"


class ExpressionsKeys(RecipeKeys):
    molecule: str
    model: str
    states: "DataFrame"


class HeatsKeys(RecipeKeys):
    recipe: str
    model_only: bool
    thermochemistry: "DataFrame"


class LinesKeys(RecipeKeys):
    molecule: str
    recipe: str
    model_only: bool
    T: float
    absorption: bool
    air: bool
    fwhm_cm: float | None
    range_nm: list[float | None]
    levels: "DataFrame"
    lines: "DataFrame"
    constants: "DataFrame"
    bands: "DataFrame"
    isotopologue: list[str]
    charge: int
    mass_u: float
    nuclear_degeneracy: int
    partition_function: list[list[float]]


class ObservablesKeys(RecipeKeys):
    recipe: str
    of: str
    values: "DataFrame"


class PredictionKeys(RecipeKeys):
    summary: dict[str, Any]
    molecules: "DataFrame"
    integrals: "DataFrame"
    states: "DataFrame"
    observations: "DataFrame"
    bonds: "DataFrame"
    other_minima: "DataFrame"
    best_measurements: "DataFrame"


class ProfileKeys(RecipeKeys):
    integrals: "DataFrame"
    curves: "DataFrame"
    predictions: "DataFrame"


class ThermoKeys(RecipeKeys):
    recipe: str
    model_only: bool
    species: "DataFrame"
    reactions: "DataFrame"
    polynomials: "DataFrame"
    asked: list[str]


class AnswerKeys(PredictionKeys):
    recipe: str
    references: "DataFrame"
    thresholds: "DataFrame"
    other_states: "DataFrame"
    omega_levels: "DataFrame"
    model_only: bool
    thermochemistry: "DataFrame"
    heats_recipe: str


class FitKeys(PredictionKeys):
    correlations: dict[str, Any]
    trends: "DataFrame"


class ShapeKeys(RecipeKeys):
    molecule: str
    state: str
    root: int
    model: str
    shape: str | None
    angle: float | None
    angles: "DataFrame"
    known: dict[str, Any] | None
    computed: dict[str, Any] | None
    energy: float | None
    barrier: dict[str, Any] | None
    hybrids: "DataFrame"
    rivals: "DataFrame"
    other_minima: "DataFrame"
    near_ionic: "DataFrame"
    curves: "DataFrame"
