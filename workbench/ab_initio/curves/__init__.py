"""The curves of a diatomic, by CASSCF and NEVPT2: the methods nevpt2 and nevpt2-cbs."""
