"""The minima of XH to XH₄, by coupled cluster: the methods ccsd-t and ccsd-t-cbs."""
