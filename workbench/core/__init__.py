"""The physics, on numpy and scipy alone. Energies are in eV, lengths in Å and angles in degrees."""
