"""One row of a table of levels, in eV, Å and degrees."""

from dataclasses import dataclass, field, replace
from typing import Literal

from workbench.core.molecule import Isotopes, Molecule, State
from workbench.core.notes import Note
from workbench.readers.text.formulas import isotopes_of
from workbench.readers.text.labels import Label
from workbench.readers.text.reactions import Equation

ABOVE_GROUND = ("Te", "T0", "vertical")
SPLITTING = "splitting"  # the kind of the gap between two components of one state. No table has it
FORMATION = ("dHf0", "dHf298")
REACTIONS = ("BDE0", "BDE298", "IE", "EA", "PA", "acidity")  # each leads to or from another molecule, or to the atoms
OF_AN_EQUATION = ("dH0", "dH298")  # the enthalpy of any reaction that a row writes out
THERMOCHEMICAL = FORMATION + REACTIONS + OF_AN_EQUATION
FINE_STRUCTURE = ("gamma", "p", "q")
BAND = "band"
Angle = float | Literal["optimize"] | None


@dataclass(frozen=True, slots=True)
class WellConstants:
    """What is measured of a well beside r_e: r0 in Å, and the rest in eV."""

    omega_e: float | None = None
    omega_e_x_e: float | None = None
    delta_G: float | None = None  # from v = 0 to v = 1
    B_e: float | None = None
    B0: float | None = None
    r0: float | None = None
    spin_spin: float | None = None  # λ of a ³Σ state
    gamma: float | None = None  # these three are those of v = 0 in Brown's N² Hamiltonian
    p: float | None = None
    q: float | None = None


@dataclass(frozen=True, slots=True)
class Rotation:
    """The quantum numbers of a rotational level, as far as a table gives them."""

    J: float
    parity: int = 0  # the total one
    N: int | None = None
    rank: int | None = None  # by energy, among the levels of its state, v, J and parity


@dataclass(frozen=True, slots=True)
class Band:
    """From where a row counts, if not from v = 0 of the ground state to its own."""

    lower: Label
    v_upper: int = 0
    v_lower: int = 0
    upper: Rotation | None = None  # of a rotational level or a line
    under: Rotation | None = None  # of a line's lower level. A level counts from the lowest of all


@dataclass(frozen=True, slots=True)
class Row:  # it has slots, since a table may have 100,000 rows
    place: str
    name: str  # the molecule as the user spelled it
    molecule: Molecule
    label: Label
    kind: str = "energy"
    value: float | None = None
    uncertainty: float = 0.0
    zpe: float | None = None
    r: float | None = None
    angle: Angle = None
    between: str = ""  # for an angle: which one, as in Cl-C-Cl
    band: Band | None = None
    reaction: Equation | None = None
    bound: str = ""  # ≤ or ≥, if its value is only a limit
    fit: bool = True
    source: str = ""
    note: str = ""
    computed: bool = False  # its value is a reference, and no observation
    predicted: bool = False  # by another fit. It is then computed too
    doubtful: bool = False
    estimate: bool = False  # it stands in round brackets
    A_computed: bool = False
    bundled: bool = False
    valence: bool = True  # False for a Rydberg or ion-pair state, which is only listed
    lowest: bool | None = None  # the table counts between the lowest spin–orbit components. None if it does not say
    from_lowest: bool = False  # a height that counts from the ground state's lowest component, once that is worked out
    products: str = ""  # what a well depth runs to, as the table has it
    A: float | None = None  # the spin–orbit constant
    dipole: float | None = None  # of v = 0, in debye
    well: WellConstants = field(default_factory=WellConstants)
    # Of its constants, by their fields; and under "value", that of a value which has no uncertainty but is not exact.
    uncertainties: dict[str, float] = field(default_factory=dict, compare=False)
    excluded: bool = False  # by the recipe, so that it counts in no best value either
    depth: float | None = None  # of its state's lowest spin–orbit component below the centre, once that is worked out
    own_centre: bool = False  # it was averaged over its own components
    components: tuple["Row", ...] = ()  # those over which it was averaged
    is_split: bool = False  # its components are fitted in its place
    repeats: tuple["Row", ...] = ()  # those of which it is the weighted mean
    above: str = ""  # for a splitting: the component of its state from which it counts
    to_centres: float = 0.0  # what has been added to its value to count it between term centres
    background: bool = False
    replaced: bool = False  # by a row of the user's
    withheld: bool = False  # by a cross-validation
    convertible: bool = True  # False if too little is known to compare it with the model

    @property
    def state(self) -> State:
        return self.label.state

    @property
    def isotopes(self) -> Isotopes:
        return isotopes_of(self.name)

    @property
    def constants(self) -> dict[str, float]:
        """The constants that it has, by their fields."""
        every = {"r": self.r, "A": self.A, "dipole": self.dipole}
        every |= {name: getattr(self.well, name) for name in WellConstants.__dataclass_fields__}
        return {name: value for name, value in every.items() if value is not None}

    @property
    def fitted(self) -> bool:
        """Whether it has a value that takes part in the fit."""
        return self.fit and self.value is not None and not self.replaced

    @property
    def is_rotational(self) -> bool:
        return self.band is not None and self.band.upper is not None

    @property
    def is_height(self) -> bool:
        """Whether it counts from the ground state."""
        return self.kind in ABOVE_GROUND

    @property
    def gives(self) -> str:
        """What it tells of its state. Rows that tell the same are rivals, whatever their kinds."""
        if self.kind in ("BDE0", "BDE298"):
            return "energy" if self.molecule.diatomic else "bond energy"
        if self.band and (self.band.lower.letter != "X" or self.band.v_upper or self.band.v_lower or self.band.upper):
            return BAND
        return self.kind if self.kind in (*REACTIONS, *OF_AN_EQUATION, "angle", SPLITTING) else "energy"

    def remark(self, code: str, text: str) -> Note:
        """A note of this `code` and `text`, which is about the row's molecule and state."""
        return Note(code, text, [self.molecule], self.state)

    def __str__(self) -> str:
        if self.reaction:
            return self.reaction.text
        own = f"{self.name} {replace(self.label, root=None) if self.label.root == 1 else self.label}"
        if self.band and self.band.upper and not self.band.under:
            return f"{own} v = {self.band.v_upper}, J = {self.band.upper.J:g}"
        return f"{own} - {self.band.lower} {self.band.v_upper}-{self.band.v_lower}" if self.band else own
