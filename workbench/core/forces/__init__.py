"""Nakatsuji's electrostatic force theory, J. Am. Chem. Soc. 95 (1973); equation numbers are the paper's.

A force is per unit charge of the nucleus it acts on, in atomic units.
"""
