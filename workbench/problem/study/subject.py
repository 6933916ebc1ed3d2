"""One molecule of a study, with all that the recipe and the tables say of it."""

from dataclasses import dataclass, field

from workbench.core.diatomic.wells import Baseline
from workbench.core.model import Model
from workbench.core.molecule import Molecule
from workbench.readers.recipe.schema import Integral, Override
from workbench.readers.recipe.ties import Tie
from workbench.readers.tables.atoms.terms import AtomTerms
from workbench.readers.tables.rows import Row


@dataclass(frozen=True)
class Setting:
    """What the recipe says of one integral."""

    spec: Integral
    place: str
    tie: Tie | None = None
    overridden: bool = False
    of_minima: bool = False  # its parameters are apart from those of the first baseline


@dataclass
class Subject:
    """One molecule of a study."""

    name: str
    molecule: Molecule
    place: str
    model: Model = field(default_factory=Model)
    model_place: str = ""
    override: Override = field(default_factory=Override)
    integrals: dict[str, Setting] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    terms: AtomTerms = field(default_factory=AtomTerms)
    baseline: Baseline | None = None
    named: bool = False  # by the recipe or the command, and not only by its rows
    on_minima: bool = False  # its baseline is the recipe's second
    twin: "Subject | None" = None  # the same molecule on the second baseline, if both have it

    @property
    def background(self) -> bool:
        """Whether it is there only to support the fit of the user's own molecules."""
        return bool(self.rows) and not self.named and all(row.background for row in self.rows)

    @property
    def tied_to(self) -> list[str]:
        """The integrals that its ties mention."""
        return [name for setting in self.integrals.values() if setting.tie for name in setting.tie.names]
