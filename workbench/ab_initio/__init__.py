"""Ab initio energies from PySCF, for a baseline table. PySCF is optional, so only its own job imports this floor."""
