"""The results of `curves` and `bands`."""

from dataclasses import dataclass, field

from workbench.records.common import PREDICTED, OfState, RecipeRecord
from workbench.records.fit import Limit
from workbench.records.omega import CouplingRow, OmegaCurve


@dataclass(frozen=True, kw_only=True)
class CurveRow(OfState):
    letter: str
    bound: bool
    measured: bool  # it follows a measurement of its own
    flags: list[str]
    limit: Limit | None
    r: list[float]
    energy: list[float]  # from the separated ground-state atoms
    prediction_error: list[float | None]
    without_spin_orbit: list[float]  # the same, less what that coupling adds to the centre of its components
    kinks: list[list[float]]  # the length and the size of each
    standing: str = PREDICTED  # that of its state


@dataclass(frozen=True, kw_only=True)
class KnownLevel(OfState):
    """A row of the data, placed among the curves. A height stands on the calculated ground state."""

    kind: str
    r: float
    energy: float
    computed: bool
    source: str


@dataclass(frozen=True, kw_only=True)
class CurvesRecord(RecipeRecord):
    molecule: str
    recipe: str
    model_only: bool
    atoms: list[str]  # the two nuclei, as in C and D
    masses_u: list[float]
    curves: list[CurveRow]
    levels: list[KnownLevel]
    mass_numbers: list[int]
    couplings: list[CouplingRow]
    omega_curves: list[OmegaCurve]  # only on request
    dipoles: list[CouplingRow] = field(default_factory=list)


@dataclass(frozen=True, kw_only=True)
class CoupledModel:
    """What gives the rotational levels. It is worked out only for an export."""

    r: list[float]
    curves: list[list[float]]  # without spin–orbit coupling, in the order of the record's
    couplings: list[CouplingRow]


@dataclass(frozen=True, kw_only=True)
class BandRow:
    molecule: str
    upper: str
    upper_root: int
    upper_letter: str
    lower: str
    lower_root: int
    lower_letter: str
    v_upper: int
    v_lower: int
    origin: float  # between term centres
    prediction_error: float | None
    origin_cm: float
    wavelength_nm: float  # in vacuum
    wavelength_air_nm: float  # the same below 200 nm
    window_cm: list[float] | None  # of 95 %
    window_nm: list[float | None] | None  # its long end is None if the two states may coincide
    window_air_nm: list[float | None] | None
    allowed: bool
    why_not: str
    franck_condon: float
    strongest: list[int]  # v′ and v″ of its system's strongest band from or to a lowest level
    strongest_franck_condon: float
    observed: bool  # both states were fitted
    measured: bool  # their measurements count in its origin
    flags: list[str]
    upper_omega: str = ""  # of a sub-band, whose origin counts between these components
    lower_omega: str = ""
    borrows_from: str = ""  # the state whose admixture allows a sub-band that its main states forbid
    borrowed_share: float | None = None  # of the wave function
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None
    A_s: float | None = None  # Einstein's A, summed over the lines from the upper state's lowest J
    A_error_s: float | None = None
    f: float | None = None  # the oscillator strength, in absorption
    may_predissociate: bool = False  # its upper level
    sigmas: float | None = None  # how far it lies from the wavelength of a search
    companion: str = ""  # in a search, the strongest band elsewhere from the same upper state
    companion_nm: float | None = None  # in the medium of the search


@dataclass(frozen=True, kw_only=True)
class SeenBand:
    """That to the ground state from a state which was seen, but is not in the model."""

    molecule: str
    upper: str  # as its source names it
    origin_cm: float
    sigmas: float
    source: str


@dataclass(frozen=True, kw_only=True)
class BandsRecord(RecipeRecord):
    molecule: str  # or several, with commas
    recipe: str
    model_only: bool
    air: bool  # its page gives wavelengths in air
    bands: list[BandRow]
    sub_bands: list[BandRow] = field(default_factory=list)  # of the bands that are split by more than their windows
    near_nm: float | None = None
    seen: list[SeenBand] = field(default_factory=list)  # near that
