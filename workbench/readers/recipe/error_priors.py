"""A recipe's key `errors`: the size of each kind of the model's error, as one standard deviation.

The defaults are round figures near the misses on the bundled measurements. Where a kind is `_estimated`, its figure is
only a prior, which counts as one miss among those of the recipe's own rows.
"""

from typing import Any

from pydantic import BaseModel, ConfigDict, Field


def _held(default: float, description: str) -> Any:
    return Field(default=default, ge=1e-9, le=100, description=description)


def _estimated(default: float, description: str) -> Any:
    text = f"{description}. A prior for its estimate"
    return Field(default=default, ge=1e-9, le=100, description=text, json_schema_extra={"estimated": True})


class Errors(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)

    # The valence model alone.
    repulsive: float = _held(2.6, "The energy of a repulsive state, in eV")
    promotion: float = _held(1.8, "The energy of a promoted state, in eV")
    estimated_term: float = _held(0.18, "A state that rests on an atomic term that was not measured, in eV")
    top_term: float = _held(0.07, "A state that is mostly its atom's highest s2 term, as a share of that term")
    further_bond: float = _held(0.66, "Each bond after the first, if only diatomics were fitted, in eV")
    angle: float = _held(5.0, "An angle, if too few were fitted to test the model, in degrees")
    orbital_angle: float = _held(11.0, "The same under method: orbitals")
    atomic_zeta: float = _held(0.07, "A splitting that rests on the atom's zeta, as a share")
    strong_coupling: float = _held(0.14, "A first-order A where the coupling nears the gaps, as a share")

    # Energies on a baseline.
    computed_repulsive: float = _estimated(0.25, "A repulsive state, or one whose well holds no level, in eV")
    computed_promotion: float = _estimated(0.05, "A promoted state, in eV")
    higher_root: float = _held(0.55, "A higher root, which may meet a Rydberg state that was not computed, in eV")
    computed_further_bond: float = _held(0.05, "Each bond after the first, if only diatomics were fitted, in eV")
    open_singlet: float = _estimated(0.1, "The state 1B1 of XH2, which is computed without triples, in eV")
    computed_angle: float = _estimated(1.0, "The angle of a computed minimum, in degrees")
    zero_point: float = _estimated(0.01, "A harmonic zero-point energy, as a share")
    quasi_linear: float = _held(1.0, "The zero-point energy of a bend that is far from harmonic, as a share")
    warming: float = _held(0.25, "What vibrations and low states add to an enthalpy at 298 K, as a share")

    # Partition functions.
    fundamentals: float = _held(0.03, "The frequencies of a computed minimum, as a share")
    floppy_bend: float = _held(0.3, "The bend of a flat or nearly linear molecule, as a share")
    computed_length: float = _held(0.007, "The bond length of a computed minimum in its lowest level, as a share")
    non_rigidity: float = _held(0.4, "What anharmonicity and stretching add to a partition function, as a share")
    ladder: float = _held(0.003, "The rotational levels of a curve without the coupling between states, as a share")
    quasi_bound: float = _held(0.1, "How far above its limit a curve still has levels, as a share of its depth")

    # The shape of a curve.
    curve: float = _estimated(0.03, "The smooth part of the error of any curve, in eV")
    curve_excited: float = _estimated(0.03, "What is added to that for an excited state")
    curve_heavy: float = _estimated(0.05, "What is added in periods 4 and 5")
    curve_irregular: float = _estimated(0.1, "What is added for a higher root, or a well behind a barrier")
    curve_rough: float = _estimated(0.001, "The rough part of the error of any curve, in eV")
    rotation: float = _estimated(0.001, "What the rotational term owes to the electrons, as a share")
    anharmonicity: float = _estimated(0.7, "The constant omega_e y_e, in units of (omega_e x_e)^2 / omega_e")
    convention: float = _estimated(0.7, "What tables count differently in a Te, in units of the state's B")
    isotope_energy: float = _estimated(0.0007, "How far a deuteride's state leaves its parent's curve, in eV")
    isotope_constant: float = _estimated(0.001, "The same for its constants, as a share")

    # Spin–orbit coupling and dipoles.
    spin_orbit: float = _estimated(0.03, "The first order of a splitting, as a share")
    spin_orbit_higher: float = _estimated(0.2, "Its higher orders, as a share")
    spin_spin: float = _estimated(0.0002, "The spin-spin interaction, which is left out, in eV")
    delta_splitting: float = _estimated(0.05, "A of a Delta state, as a share of the atom's zeta")
    dipole: float = _estimated(0.1, "A computed dipole, in debye")

    # Rotational levels and lines.
    coupling: float = _held(0.07, "L+ or the spin-orbit element between two states, as a share")
    spin_rotation: float = _held(0.002, "The constant gamma beyond what the couplings give, in units of B")
    spin_doubling: float = _held(1e-4, "The same for the constant o of a triplet Pi state, in eV")
    rotation_slope: float = _held(3e-4, "How the electrons' part of B changes over a tenth of the bond, as a share")
    splitting_slope: float = _held(1e-4, "The same for a splitting, in eV")
    rotational_level: float = _held(2.5e-6, "What no curve or coupling can mend in one level, in eV")
    strength: float = _held(0.12, "Einstein's A of an allowed electronic band, as a share")
    weak_strength: float = _held(0.6, "That of any other band")

    # Measurements.
    estimate: float = _held(0.06, "The uncertainty of an energy in round brackets that has none, in eV")


ESTIMATED = frozenset(name for name, field in Errors.model_fields.items() if field.json_schema_extra)
