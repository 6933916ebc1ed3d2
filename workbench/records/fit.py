"""The results of `fit` and `predict`. That of a fit is also what a result folder keeps."""

from dataclasses import dataclass, field

from workbench.core.model import Model
from workbench.records.common import PREDICTED, BondAngleRow, OfState, RecipeRecord
from workbench.records.plain import optional


@dataclass(frozen=True, kw_only=True)
class Summary:
    rows: int
    free: int
    degrees_of_freedom: float
    starts: int
    loss: str
    rms: float | None
    scatter: float | None
    angle_rms: float | None
    angle_scatter: float | None
    chi2: float | None = None
    aic: float | None = None
    bic: float | None = None
    lengths: int = 0  # the measured r_e to which a tilt was fitted


@dataclass(frozen=True, kw_only=True)
class MoleculeRow:
    molecule: str  # as the user spelled it
    formula: str
    atom: str
    ligands: int
    model: str
    settings: Model
    term_sources: list[str]
    background: bool = False  # it only supports the fit of the molecules that were asked for


@dataclass(frozen=True)
class PriorRow:
    """A prior, as it acts on one molecule's integral."""

    value: float
    sigma: float


@dataclass(frozen=True, kw_only=True)
class IntegralRow:
    molecule: str
    name: str
    value: float | None
    stderr: float | None
    degrees_of_freedom: float | None = None  # of the stderr, for Student's t; None if that is known exactly
    status: str  # free, fixed, tied or undetermined
    basis: str  # fitted, extrapolated or held
    expr: str | None
    trend: str | None
    prior: PriorRow | None
    moves_with: dict[str, float] = field(default_factory=dict)  # by how much, for each unit of a held integral


@dataclass(frozen=True, kw_only=True)
class Parent:
    term: str
    energy: float | None


@dataclass(frozen=True)
class Limit:
    """What a diatomic's state dissociates to."""

    atom: str
    term: str
    hydrogen: str  # H, H+ or H-
    energy: float


@dataclass(frozen=True, kw_only=True)
class StateRow(OfState):
    letter: str
    energy: float | None
    stderr: float | None
    prediction_error: float | None
    Te: float | None
    Te_stderr: float | None
    Te_prediction_error: float | None
    observed: bool  # it was fitted
    ground: bool
    flags: list[str]
    r: float | None
    angle: float | None
    optimized: list[BondAngleRow]
    valence_energy: float | None
    composition: dict[str, float] | None
    parent: Parent | None
    gradient: dict[str, float] | None
    linear: bool
    bound: bool | None = None  # on a curve, whether its well holds a level; otherwise whether it is not repulsive
    vertical: float | None = None  # its height at the ground state's geometry
    vertical_prediction_error: float | None = None
    T0: float | None = None  # between term centres
    T0_prediction_error: float | None = None
    r_error: float | None = None
    angle_error: float | None = None  # of a computed angle
    omega_e_cm: float | None = None
    omega_e_error_cm: float | None = None
    omega_e_x_e_cm: float | None = None
    B_e_cm: float | None = None
    alpha_e_cm: float | None = None
    frequencies_cm: list[float] | None = None  # harmonic, of XH₂ to XH₄. An imaginary one is negative
    levels_cm: list[float] | None = None  # the heights of v = 0, 1, … above its minimum
    A_cm: float | None = None
    A_error_cm: float | None = None
    components_cm: dict[str, float] | None = None  # each Ω, from the centre
    dipole_D: float | None = None  # its size in v = 0, or if it is not bound at the ground state's bond length
    dipole_error_D: float | None = None
    lifetime_s: float | None = None  # radiative, of v = 0 at its lowest J
    lifetime_error_s: float | None = None
    positive_end: str | None = None  # the element to which that dipole points
    limit: Limit | None = None
    measured: bool = False  # in a best value: a measurement of its own counts in it
    measured_constants: list[str] = field(default_factory=list)  # those that it follows, such as r_e or delta_G
    model_Te: float | None = None  # beside a best value
    # These are of its Te, or for the ground state of its energy.
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None
    error_budget: dict[str, float] = field(default_factory=dict)  # the parts of its error, whose squares add up


@dataclass(frozen=True, kw_only=True)
class Measured(OfState):
    """A row of the data."""

    letter: str
    kind: str
    between: str | None
    observed: float
    omega: str = ""  # of a spin–orbit component


@dataclass(frozen=True, kw_only=True)
class ObservationRow(Measured):
    fit: bool
    calculated: float | None
    residual: float | None  # observed − calculated
    prediction_error: float | None
    uncertainty: float | None
    flags: list[str]
    source: str
    note: str
    computed: bool = False  # then it is a reference, not an observation
    predicted: bool = False  # by another fit, and so computed too
    products: list[str] = field(default_factory=list)  # of a diatomic ion's well depth


@dataclass(frozen=True, kw_only=True)
class BondRow:
    molecule: str
    products: list[str]
    energy: float | None
    stderr: float | None
    prediction_error: float | None
    flags: list[str]


@dataclass(frozen=True, kw_only=True)
class Difference(OfState):
    kind: str
    this: float
    other: float


@dataclass(frozen=True, kw_only=True)
class OtherMinimum:
    excess_chi_square: float
    integrals: dict[str, float]
    predictions: list[Difference]


@dataclass(frozen=True, kw_only=True)
class Measurement(OfState):
    kind: str
    narrows_by: float


@dataclass(frozen=True, kw_only=True)
class Correlations:
    names: list[str]
    matrix: list[list[float]]


@dataclass(frozen=True, kw_only=True)
class TrendPoint:
    molecule: str
    value: float
    stderr: float | None
    basis: str
    atom: str
    position: int  # the valence electrons along a row, the period down a group


@dataclass(frozen=True, kw_only=True)
class Breakaway:
    molecule: str
    by: float
    curve: list[float]  # the polynomial through the others, highest power first


@dataclass(frozen=True, kw_only=True)
class TrendLine:
    fit: str | None = optional()  # in `trends`
    name: str
    along: str  # row or group
    period: int | None = optional()
    electrons: int | None = optional()
    charge: int
    points: list[TrendPoint]
    slope: float | None = None
    slope_error: float | None = None
    intercept: float | None = None
    breakaway: Breakaway | None = None
    caveat: str | None = optional()  # why its points cannot be compared, and it has no slope


@dataclass(frozen=True, kw_only=True)
class PredictionRecord(RecipeRecord):
    summary: Summary
    molecules: list[MoleculeRow]
    integrals: list[IntegralRow]
    states: list[StateRow]
    observations: list[ObservationRow]
    bonds: list[BondRow]
    other_minima: list[OtherMinimum]
    best_measurements: list[Measurement]


@dataclass(frozen=True, kw_only=True)
class FitRecord(PredictionRecord):
    correlations: Correlations
    trends: list[TrendLine]
