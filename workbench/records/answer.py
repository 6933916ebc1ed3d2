"""What `predict` says of molecules that it was asked for by name: all their states, beside what is known of them."""

from dataclasses import dataclass, field

from workbench.records.common import PREDICTED, OfState
from workbench.records.curves import BandsRecord, CurvesRecord
from workbench.records.fit import PredictionRecord
from workbench.records.heats import HeatRow
from workbench.records.omega import OmegaLevel


@dataclass(frozen=True, kw_only=True)
class Reference(OfState):
    """A row of the data, between term centres."""

    kind: str
    value: float | None
    r: float | None
    angle: float | None
    omega_e_cm: float | None
    A_cm: float | None
    fit: bool
    computed: bool  # and so no observation
    doubtful: bool
    source: str
    measured_on: str  # another isotopologue lends what does not depend on the mass
    letter: str = ""
    r0: float | None = None
    bound: str = ""  # ≤ or ≥, if its value is only a limit
    counts: bool = False  # its value counts in the best-known one


@dataclass(frozen=True, kw_only=True)
class Threshold:
    """The least energy that takes a molecule to its products, from lowest level to lowest level."""

    molecule: str
    kind: str  # D0 or ionization
    products: list[str]
    energy: float
    prediction_error: float | None
    zero_point: bool  # it counts between lowest levels. Earlier releases gave some between minima
    reference: float | None
    fit: bool  # the reference was fitted
    computed: bool
    doubtful: bool
    source: str
    isotope_shift: float = 0.0  # its energy less that of the commonest isotopologue
    measured: bool = False
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None


@dataclass(frozen=True, kw_only=True)
class AnswerRecord(PredictionRecord):
    recipe: str
    references: list[Reference]
    thresholds: list[Threshold]
    other_states: list[Reference] = field(default_factory=list)  # seen, but not in the model
    omega_levels: list[OmegaLevel] = field(default_factory=list)
    model_only: bool = True
    thermochemistry: list[HeatRow] = field(default_factory=list)
    heats_recipe: str = ""  # the recipe behind that


@dataclass(frozen=True)
class MoleculeReport:
    """One molecule's part of a report."""

    answer: AnswerRecord
    curves: CurvesRecord | None
    bands: BandsRecord | None
