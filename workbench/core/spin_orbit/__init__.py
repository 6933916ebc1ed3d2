"""Spin–orbit coupling of the central atom's p electrons, in the free atom and between all states of a diatomic."""
