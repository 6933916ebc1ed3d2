"""The valence-bond Hamiltonian of Stehn and Voge: its wave functions, their symmetry, and its blocks."""
