"""The result of `thermo`. Its keys end in their units, and its temperatures are in K."""

from dataclasses import dataclass

from workbench.records.common import RecipeRecord


@dataclass(frozen=True, kw_only=True)
class SpeciesRow:
    molecule: str
    T: float
    Cp_J_mol_K: float
    Cp_error_J_mol_K: float | None
    S_J_mol_K: float
    S_error_J_mol_K: float | None
    H_kJ_mol: float  # ΔfH(298 K) + H(T) − H(298 K)
    H_error_kJ_mol: float | None
    G_kJ_mol: float  # H − TS
    G_error_kJ_mol: float | None
    Q: float  # the partition function from the lowest level, without translation and nuclear spin


@dataclass(frozen=True, kw_only=True)
class ReactionRow:
    reaction: str
    T: float
    dH_kJ_mol: float
    dH_error_kJ_mol: float | None
    dS_J_mol_K: float
    dS_error_J_mol_K: float | None
    dG_kJ_mol: float
    dG_error_kJ_mol: float | None
    log10_K: float  # with pressures in bar
    log10_K_error: float | None


@dataclass(frozen=True, kw_only=True)
class PolynomialRow:
    """One species as a mechanism takes it: at 1 bar, and with the electron as an element in its standard state."""

    molecule: str
    composition: dict[str, int]
    mass_number: int | None  # of its central atom, if that was named
    dHf298_kJ_mol: float  # as `heats` has it
    dHf298_error_kJ_mol: float | None
    standing: str  # of that heat
    sources: list[str]
    ranges: list[float]
    low: list[float]  # NASA's seven coefficients
    high: list[float]


@dataclass(frozen=True, kw_only=True)
class ThermoRecord(RecipeRecord):
    recipe: str
    model_only: bool
    species: list[SpeciesRow]
    reactions: list[ReactionRow]
    polynomials: list[PolynomialRow]
    asked: list[str]  # the species that were asked for by themselves
