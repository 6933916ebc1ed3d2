"""The rows on a diatomic's Ω states."""

from dataclasses import dataclass

from workbench.records.common import PREDICTED, OfState


@dataclass(frozen=True)
class LevelLimit:
    atom: str
    term: str
    J: str
    hydrogen: str
    energy: float  # from the centre of the ground term, with a hydrogen atom


@dataclass(frozen=True, kw_only=True)
class OmegaLevel(OfState):
    """One Ω level. Its state is the one that it is most of. Its heights count from the lowest Ω level."""

    letter: str
    omega: str  # 0+, 0-, 1, 3/2
    composition: dict[str, float]
    Te: float  # the vertical energy, if it is not bound
    T0: float | None
    prediction_error: float | None
    measured: bool
    bound: bool
    limit: LevelLimit | None
    standing: str = PREDICTED
    source_value: float | None = None  # what the measurements alone give, beside an adjusted value
    source_error: float | None = None


@dataclass(frozen=True, kw_only=True)
class OmegaCurve:
    molecule: str
    omega: str
    root: int  # among those of its Ω
    r: list[float]
    energy: list[float]


@dataclass(frozen=True, kw_only=True)
class CouplingRow:
    """One element between two states, with Duo's phases. Each list has the left state's, and then the right one's."""

    operator: str  # spin-orbit, in eV; L+; or dipole, in debye
    states: list[str]
    roots: list[int]
    Lambda: list[int]
    Sigma: list[float]
    r: list[float]
    value: list[float]
