"""The result of `lines`. Its keys end in their units."""

from dataclasses import dataclass

from workbench.records.common import OfState, RecipeRecord


@dataclass(frozen=True, kw_only=True)
class LevelRow(OfState):
    letter: str
    v: int
    J: float
    parity: str  # the total one, + or -
    e_or_f: str
    omega: float  # that which it has most of
    N: int  # that which it would have without spin–orbit coupling
    energy_cm: float  # above the lowest level
    error_cm: float
    lifetime_s: float | None  # radiative
    standing: str
    above_limit: bool  # it is held only by a barrier
    may_predissociate: bool


@dataclass(frozen=True, slots=True)
class LineRow:
    upper: int  # an index of the levels
    lower: int
    wavenumber_cm: float
    error_cm: float
    A_s: float
    branch: str  # P, Q or R
    intensity: float  # as a share of the strongest line's, at the record's temperature


@dataclass(frozen=True, kw_only=True)
class ConstantsRow(OfState):
    """Those of Brown's N² Hamiltonian, fitted to the low levels of one v."""

    letter: str
    Lambda: int
    v: int
    T_cm: float  # above the lowest level
    B_cm: float
    D_cm: float
    A_cm: float | None = None
    gamma_cm: float | None = None
    lambda_cm: float | None = None
    o_cm: float | None = None
    p_cm: float | None = None
    q_cm: float | None = None
    errors_cm: dict[str, float | None]
    rms_cm: float  # of what they leave


@dataclass(frozen=True, kw_only=True)
class BandSummary:
    upper: str
    upper_root: int
    upper_letter: str
    lower: str
    lower_root: int
    lower_letter: str
    v_upper: int
    v_lower: int
    origin_cm: float
    error_cm: float  # of its strongest line
    head_cm: float | None  # where its strongest branch that turns back does so
    shading: str  # red or violet: the side to which it fades from that head
    intensity: float  # as a share of the strongest band's
    strongest: list[int]  # the indices of its strongest lines


@dataclass(frozen=True, kw_only=True)
class LinesRecord(RecipeRecord):
    molecule: str
    recipe: str
    model_only: bool
    T: float
    absorption: bool  # the intensities are those of absorption, and not of emission
    air: bool  # its page and its figure give wavelengths in air
    fwhm_cm: float | None  # of a line in its figure
    range_nm: list[float | None]
    levels: list[LevelRow]
    lines: list[LineRow]
    constants: list[ConstantsRow]
    bands: list[BandSummary]
    isotopologue: list[str]  # its two nuclei, as in 16O and 1H
    charge: int
    mass_u: float
    nuclear_degeneracy: int
    partition_function: list[list[float]]  # T and Q, without nuclear spin
