"""Figures from the papers that several tests share."""

from workbench.core import atom
from workbench.core.model import Model, Morse
from workbench.core.molecule import Atom, Molecule, State
from workbench.core.valence.hamiltonian import Valence

# Stehn, J. Chem. Phys. 5, 186 (1937), Tables I to V: K, J_sigma, J_pi, 3F2 and the atomic terms.
# FH has the K that his four levels need, not the −2.44 of the caption.
STEHN = {
    "B": (-1.36, -2.23, 0.62, 0, {"2P": 0}),
    "C": (-1.79, -2.27, 0.80, 0.55, {"3P": 0, "1D": 1.25, "1S": 2.66}),
    "N": (-2.01, -2.20, 0.90, 0.69, {"4S": 0, "2D": 2.37, "2P": 3.55}),
    "O": (-1.90, -2.16, 0.98, 0.85, {"3P": 0, "1D": 1.94, "1S": 4.15}),
    "F": (-2.39, -2.06, 1.10, 0, {"2P": 0}),
}
# His 36 formulas, E = term + K + a F2 + b J_sigma + c J_pi: atom, state, root, term, a, b, c and the energy.
# Where they differ, the energies under configuration and resonance follow, from a separate build on determinants.
STEHN_LEVELS = [
    line.split()
    for line in """
B 1Sigma+ 1 2P 0 1 0 -3.590
B 3Pi 1 2P 0 0 -1 -1.980
B 1Pi 1 2P 0 0 1 -0.740
B 3Sigma+ 1 2P 0 -1 0 0.870
C 2Pi 1 3P 3/2 1 -1/2 -4.185 -4.1929
C 4Sigma- 1 3P 0 0 -2 -3.390
C 2Delta 1 1D 0 0 -1 -1.340
C 2Sigma- 1 3P 0 0 1 -0.990
C 4Pi 1 3P 0 -1 -1 -0.320
C 2Sigma+ 1 1D 6 0 -1 -0.240 -0.240 -0.4607
C 2Pi 2 1D -3/2 -1 1/2 1.855 1.8629
C 2Sigma+ 2 1S -6 -1 0 2.040 2.040 2.2607
N 3Sigma- 1 4S 3 1 -1 -4.420 -4.4347
N 1Delta 1 2D 0 1 -1 -2.740
N 5Sigma- 1 4S 0 -1 -2 -1.610
N 1Sigma+ 1 2P 0 1 -1 -1.560
N 3Pi 1 2D 3 0 -2 -0.750 -0.750 -0.8966
N 1Pi 1 2D 3 0 0 1.050 1.050 0.9034
N 3Delta 1 2D 0 -1 -1 1.660
N 3Sigma- 2 2D -3 -1 0 1.870 1.8847
N 3Pi 2 2P -3 -1 -1 2.150 2.150 2.2966
N 3Sigma+ 1 2P 0 -1 -1 2.840
N 1Sigma- 1 2D 0 -1 1 3.460
N 1Pi 2 2P -3 -1 1 3.950 3.950 4.0966
O 2Pi 1 3P 3/2 1 -3/2 -5.105 -5.1071
O 4Pi 1 3P 0 -1 -2 -1.700
O 4Sigma- 1 3P 0 -1 -2 -1.700
O 2Sigma+ 1 1D 3 0 -2 -1.070 -1.070 -1.4042
O 2Delta 1 1D 0 -1 -1 1.220
O 2Sigma- 1 3P 0 -1 1 1.240
O 2Pi 2 1D -3/2 -1 -1/2 1.285 1.2871
O 2Sigma+ 2 1S -3 -1 -1 2.580 2.580 2.9142
F 1Sigma+ 1 2P 0 1 -2 -6.650
F 3Pi 1 2P 0 -1 -2 -2.530
F 3Sigma+ 1 2P 0 -1 -2 -2.530
F 1Pi 1 2P 0 -1 0 -0.330
""".strip().splitlines()
]

# Voge, J. Chem. Phys. 4, 581 (1936), Eqs. 13, 14 and 16, and his Morse curve.
CARBON = {"F0_ss": 17.82, "F0_sp": 16.07, "F0_pp": 14.75, "G1": 2.18, "F2": 0.188, "I_sp": 12.79}
VOGE = CARBON | {"J_s": -2.0, "J_sigma": -2.3, "J_s_sigma": -1.69, "J_pi": 0.6}
VOGE_MORSE = Morse(4.72, 1.94, 0.74)


def hydride(element, hydrogens, charge=0):
    return Molecule(Atom(element, charge), ("H",) * hydrogens)


def state(label, root=1):
    return State(int(label[0]), label[1:], int(root))


def stehn(element, method, atom_model="anchored"):
    """His hydride, and the values of its integrals."""
    k, j_sigma, j_pi, f2, energies = STEHN[element]
    terms = {t: energies[t.symbol] for t in atom.terms(Atom(element).electrons) if t.n_s == 2}
    system = Valence(hydride(element, 1), Model(method, atom_model, promotion=False), terms)
    return system, system.values({"K": k, "J_sigma": j_sigma, "J_pi": j_pi, "F2": f2 / 3})
