# J. H. Van Vleck, J. Chem. Phys. 1, 219 (1933): with pure p bonds, a C-Cl bond that is
# weaker than C-H opens the Cl-C-Cl angle. One ratio is fitted to two angles.
title: Chloromethanes, with the angles of 1933
note: The angles are the X-ray values of 1933, not modern ones. Energies are in units of Q_sigma_Cl.
data: chloromethanes-1933
model: {method: orbitals}
integrals:
  Q_sigma: free
  Q_sigma_Cl: 1
fitting: {starts: 3}
