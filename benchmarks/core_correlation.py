"""Three ways to get the core's part of `ccsd-t-cbs`, on a few molecules of periods 3 and 4. It takes ten minutes."""

import time
from functools import cache

import numpy as np

from workbench.ab_initio.minima import b3lyp
from workbench.ab_initio.minima.ccsd_t_cbs import CORE_DOUBLE, CORE_TRIPLE, Run, inner_core, second_order
from workbench.ab_initio.minima.configurations import Determinant, core_orbitals, determinants, towards
from workbench.ab_initio.molecules import HARTREE
from workbench.core import atom as free_atom
from workbench.core.molecule import Atom
from workbench.readers.text.formulas import parse_molecule

WAYS = ("MP2/T", "+ CCSD(T)/D", "CCSD(T)/T")
STEPS = {  # from one species and state to another
    "SiH2, singlet to triplet": (("SiH2", "1A1"), ("SiH2", "3B1")),
    "SiH2, atomization": (("SiH2", "1A1"), ("Si", "")),
    "PH2, ionization": (("PH2", "2B1"), ("PH2+", "1A1")),
    "GeH2, singlet to triplet": (("GeH2", "1A1"), ("GeH2", "3B1")),
    "GeH2, atomization": (("GeH2", "1A1"), ("Ge", "")),
    "HBr, atomization": (("HBr", "1Sigma+"), ("Br", "")),
}


def _run(name: str, label: str) -> Run:
    if not label:
        atom = Atom(name)
        return Run(atom, Determinant(free_atom.terms(atom.electrons)[0].symbol), np.zeros((0, 3)))
    molecule = parse_molecule(name)
    (state,) = [state for state in determinants(molecule) if state.label == label]
    minimum = b3lyp.minimum(molecule, state)
    return Run(molecule.atom, state, minimum.r * towards(len(molecule.ligands), minimum.tilt))


@cache
def core_parts(name: str, label: str) -> tuple[np.ndarray, np.ndarray]:
    """The core's energy in eV by each of the WAYS, and the seconds that each takes."""
    run, clock = _run(name, label), [time.perf_counter()]
    field = run.field(CORE_DOUBLE)
    inner, core = inner_core(run.atom), core_orbitals(run.atom, field.mol)
    small_mp2, small_coupled = np.subtract(run.coupled(field, inner), run.coupled(field, core))
    clock.append(time.perf_counter())
    field = run.field(CORE_TRIPLE)
    mp2 = second_order(field, inner) - second_order(field, core)
    clock.append(time.perf_counter())
    coupled = run.coupled(field, inner)[1] - run.coupled(field, core)[1]
    small, second, large = np.diff([*clock, time.perf_counter()])
    energies = HARTREE * np.array([mp2, mp2 + small_coupled - small_mp2, coupled])
    return energies, np.array([second, second + small, second + large])


if __name__ == "__main__":
    print(f"{'eV':28}" + "".join(f"{way:>14}" for way in WAYS))
    for step, (start, end) in STEPS.items():
        changes = core_parts(*end)[0] - core_parts(*start)[0]
        print(f"{step:28}" + "".join(f"{change:14.3f}" for change in changes), flush=True)
    seconds = sum(core_parts(*species)[1] for species in {each for step in STEPS.values() for each in step})
    print(f"{'seconds in all':28}" + "".join(f"{each:14.0f}" for each in seconds))
