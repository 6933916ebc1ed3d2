"""Wavelengths in standard dry air, by Edlén's formula with the constants of D. C. Morton, ApJS 130, 403 (2000)."""

SHORTEST = 200.0  # nm: below this, air absorbs, and wavelengths are always given in vacuum


def in_air(vacuum_nm: float) -> float:
    """The wavelength in air of light with this one in vacuum."""
    if vacuum_nm < SHORTEST:
        return vacuum_nm
    squared = (1e3 / vacuum_nm) ** 2  # of the wavenumber, in µm⁻²
    return vacuum_nm / (1 + 8.34254e-5 + 2.406147e-2 / (130 - squared) + 1.5998e-4 / (38.9 - squared))


def in_vacuum(air_nm: float) -> float:
    """The reverse. The index of refraction changes so slowly that two steps find it."""
    vacuum_nm = air_nm
    for _ in range(2):
        vacuum_nm *= air_nm / in_air(vacuum_nm)
    return vacuum_nm
