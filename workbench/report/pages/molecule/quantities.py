"""The names and the units of the quantities of thermochemistry."""

from workbench.report.text import Unit

NAMES = {
    "dHf0": "ΔfH(0 K)",
    "dHf298": "ΔfH(298 K)",
    "zpe": "Zero-point energy",
    "BDE0": "Bond energy at 0 K",
    "BDE298": "Bond energy at 298 K",
    "H2_loss298": "Loss of H₂ at 298 K",
    "IE": "Ionization energy",
    "EA": "Electron affinity",
    "PA": "Proton affinity",
    "acidity": "Acidity",
}
PER_ELECTRON = ("IE", "EA")
MOLAR = ("kJ/mol", "kcal/mol")


def unit_of(quantity: str, unit: Unit) -> Unit:
    """The unit in which chemists quote a `quantity`: for each mole, or for an electron in eV.

    The `unit` asked for serves its kind.
    """
    if quantity in PER_ELECTRON:
        return Unit() if unit.name in MOLAR else unit
    return unit if unit.name in MOLAR else Unit("kJ/mol")
