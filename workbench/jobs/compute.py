"""`compute`: a baseline table from PySCF, one molecule at a time."""

from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

from workbench.core.molecule import Molecule
from workbench.errors import InputError, nearest
from workbench.fitting.task import Progress
from workbench.inputs.text.formulas import parse_molecule
from workbench.jobs.parallel import each_result
from workbench.results.computed import ComputedRow, ComputeRecord

METHODS = ("nevpt2", "ccsd-t")


def _hydride(name: str, method: str) -> Molecule:
    molecule = parse_molecule(name)
    if molecule.kinds != ("H",) or not 2 <= molecule.atom.electrons <= 7:
        raise InputError(f"compute takes hydrides of an atom with 2 to 7 valence electrons, and {name} is none.")
    if method == "nevpt2" and not molecule.diatomic:
        raise InputError(f"nevpt2 gives the curves of diatomics. For {name}, use --method ccsd-t.")
    return molecule


def compute_record(
    names: Sequence[str], out: Path, method: str | None, basis: str | None, jobs: int | None, progress: Progress
) -> ComputeRecord:
    """Add to the table `out` those of the molecules with these `names` that it lacks, by a `method` in a `basis`.

    So many `jobs` share the molecules out, and report their `progress`.
    """
    if not names:
        raise InputError("compute needs a molecule, as in: workbench compute CH --out ch.csv")
    if not (find_spec("pyscf") and find_spec("basis_set_exchange")):
        raise InputError('compute needs PySCF. In the workbench\'s folder, run: pip install ".[compute]"')
    from workbench.ab_initio import methods, table

    method = method or ("nevpt2" if all(parse_molecule(name).diatomic for name in names) else "ccsd-t")
    if method not in METHODS:
        raise InputError(f"compute has no method {method}. {nearest(method, METHODS)}")
    molecules = list(dict.fromkeys(_hydride(name, method) for name in names))
    chosen = methods.choose(method, basis, molecules)
    head = table.heading(chosen.title, chosen.basis)
    points = table.read(out, head)
    table.write(out, head, points)  # a place that cannot be written should fail now, not after an hour
    done = {point.species for point in points}
    wanted = [each for molecule in molecules for each in (None, molecule.atom, molecule)]
    tasks = [(each,) for each in dict.fromkeys(wanted) if str(each or "H") not in done]
    for finished in each_result(chosen.energies, tasks, jobs, progress):
        points += finished
        table.write(out, head, points)
    rows, doubts = [], []
    for name in map(str, molecules):
        own = [point for point in points if point.species == name]
        states = len({(point.state, point.root) for point in own})
        rows.append(ComputedRow(molecule=name, states=states, points=len(own), resumed=name in done))
    for point in points:
        if point.note and point.species in {str(each) for each in wanted}:
            where = f" at {point.r:g} angstrom" if point.r else ""
            doubts.append(f"{point.species} {point.state} root {point.root}{where}: {point.note}.")
    notes = ["The table marks each doubtful point, and a fit widens its errors there."] if doubts else []
    for atom in dict.fromkeys(str(molecule.atom) for molecule in molecules):
        terms = [point for point in points if point.species == atom]  # the ground term comes first
        below = [term.state for term in terms if term.hartree < terms[0].hartree]
        doubts += [f"{atom} {name} lies below the ground term: the perturbation series broke down." for name in below]
    return ComputeRecord(
        warnings=doubts + notes, notes=notes, file=str(out), method=chosen.title, basis=chosen.basis, molecules=rows
    )
