"""What to cite for a fit: its model and its data, as text and as BibTeX. Nothing is added to what the sources say."""

import re
import unicodedata

from workbench.records.fit import FitRecord
from workbench.reference.atoms import EXTRAPOLATED, SCALED
from workbench.report.latex import escaped

VALENCE = ("J. R. Stehn, J. Chem. Phys. 5, 186 (1937)", "H. H. Voge, J. Chem. Phys. 4, 581 (1936)")
ORBITALS = "J. H. Van Vleck, J. Chem. Phys. 1, 219 (1933)"
CORRECTION = "W. Moffitt, Proc. R. Soc. A 210, 245 (1951)"
COMPILATION = "Barklem & Collet, A&A 588, A96 (2016)"  # the bundled values of Huber & Herzberg come by way of it
_ARTICLE = re.compile(r"(?P<author>.+), (?P<journal>[^,\d]+) (?P<volume>\d+), (?P<pages>\w+) \((?P<year>\d{4})\)")
_ACCENTS = {'"': "\u0308", "'": "\u0301", "`": "\u0300", "^": "\u0302", "~": "\u0303", "v": "\u030c", "c": "\u0327"}
_TEX_ACCENT = re.compile(r"""\\(["'`^~]|[vc](?=[{ ])) ?\{?([A-Za-z])""")
_OF_A_COLUMN = re.compile(r"^(\w+( and \w+)?: |measured value \w+ by )+")  # as in "r and omega_e: Irikura"


def of_the_model(record: FitRecord) -> list[str]:
    """The papers behind the models of a `record`, and the program."""
    settings = [row.settings for row in record.molecules]
    papers = list(VALENCE) if any(each.method != "orbitals" for each in settings) else []
    if any(each.method == "orbitals" for each in settings):
        papers.append(ORBITALS)
    if any(each.baseline for each in settings):
        papers.append(CORRECTION)
    return [*papers, f"valence-workbench {record.version}"]


def of_the_data(record: FitRecord) -> list[str]:
    """The sources of the rows and the atomic terms of a `record`, but for those that its model already cites."""
    sources = [row.source for row in record.observations if row.calculated is not None]
    # Terms that were only estimated have a few words on how, and no source.
    sources += [text for row in record.molecules for text in row.term_sources if text not in (EXTRAPOLATED, SCALED)]
    parts = {_OF_A_COLUMN.sub("", part.strip()) for source in sources for part in source.split(";")}
    if any("Huber & Herzberg" in part for part in parts) and any("Irikura" in part for part in parts):
        parts.add(COMPILATION)
    return sorted(part for part in parts if not any(paper.endswith(part) for paper in of_the_model(record)))


def _with_accents(text: str) -> str:
    """A source that was copied from BibTeX has them in TeX's spelling."""
    return unicodedata.normalize("NFC", _TEX_ACCENT.sub(lambda found: found[2] + _ACCENTS[found[1]], text))


def _fields(text: str) -> tuple[str, dict[str, str]]:
    found = _ARTICLE.match(text)
    if not found:
        return "misc", {"howpublished": text}
    authors = re.sub(r", | & ", " and ", found["author"]).replace(" et al.", " and others")
    return "article", found.groupdict() | {"author": authors, "note": text[found.end() :].strip(", ")}


def _key(text: str, fields: dict[str, str], taken: set[str]) -> str:
    words = re.findall(r"[A-Za-z]{2,}", unicodedata.normalize("NFKD", fields.get("author", text)))
    years = re.findall(r"\b(?:19|20)\d\d\b", fields.get("year", text))
    key = stem = f"{words[0] if words else 'source'}{years[0] if years else ''}".lower()
    while key in taken:
        key = f"{stem}_{len(taken)}"
    taken.add(key)
    return key


def bibtex(record: FitRecord) -> str:
    """An entry for each reference of a `record`."""
    entries, taken = [], set[str]()
    for text in of_the_model(record) + of_the_data(record):
        kind, fields = _fields(_with_accents(text))
        key = _key(text, fields, taken)
        # BibTeX counts even an escaped brace.
        values = {name: escaped(re.sub("[{}]", "", value)) for name, value in fields.items() if value}
        values |= {} if "author" in values else {"key": key.partition("_")[0]}  # to sort it by
        lines = ",\n".join(f"  {name} = {{{value}}}" for name, value in values.items())
        entries.append(f"@{kind}{{{key},\n{lines}\n}}\n")
    return "\n".join(entries)
