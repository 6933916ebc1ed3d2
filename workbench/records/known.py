"""The result of `list MOLECULE`."""

from dataclasses import dataclass

from workbench.records.common import OfState, Record


@dataclass(frozen=True, kw_only=True)
class KnownRow(OfState):
    letter: str
    omega: str  # of a spin–orbit component
    kind: str
    value: float | None  # as its source counts it
    uncertainty: float | None
    r: float | None
    angle: float | None
    omega_e_cm: float | None
    omega_e_x_e_cm: float | None
    delta_G_cm: float | None  # from v = 0 to v = 1
    B_e_cm: float | None
    B0_cm: float | None
    r0: float | None
    A_cm: float | None
    spin_spin_cm: float | None
    dipole_D: float | None
    fit: bool
    source: str
    note: str


@dataclass(frozen=True, kw_only=True)
class KnownRecord(Record):
    molecule: str
    levels: list[KnownRow]
    ionization_energy: float | None
    ionization_source: str
