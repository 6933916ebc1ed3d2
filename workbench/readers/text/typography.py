"""Typeset text (Unicode, LaTeX, HTML) as the plain ASCII that the parsers read."""

import re
import unicodedata

_SIGNS = str.maketrans(
    dict.fromkeys("−–—‐‑‒", "-")
    | dict.fromkeys("′’‘`", "'")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff", "")
    | {'"': "''", "”": "''", "⁄": "/"}
)
# Cyrillic and Greek capitals that look like the Latin ones of a state's letter, and Cyrillic ones that look Greek.
_LOOK_ALIKES = str.maketrans("АВСЕНХасехΑΒΕΗΧПФƩ", "ABCEHXacexABEHXΠΦΣ")
_GREEK = str.maketrans(
    {"Σ": "Sigma", "∑": "Sigma", "Π": "Pi", "∏": "Pi", "Δ": "Delta", "∆": "Delta", "Φ": "Phi", "Γ": "Gamma"}
    | {"σ": "sigma", "π": "pi", "δ": "delta", "θ": "theta", "Ω": "Omega", "Λ": "Lambda"}
    | {"ω": "omega", "α": "alpha", "β": "beta", "γ": "gamma", "ν": "nu", "μ": "mu", "χ": "x", "λ": "lambda"}
)


def plain(text: str) -> str:
    """A raised run keeps a ^ before it, so that 2²Π does not become 22Pi."""
    if text.isascii() and not re.search(r'[\\${}<"`]', text):
        return " ".join(text.split())
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻]+", r"^\g<0>", text.replace("´", "'"))
    text = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    text = text.translate(_SIGNS).translate(_LOOK_ALIKES).translate(_GREEK).replace("<sup>", "^")
    text = text.replace(r"\prime", "'").replace(r"\AA", "angstrom").replace(r"\times", "×").replace(r"\pm", "±")
    text = re.sub(r"\\[,;:! ]", " ", re.sub(r"\\[td]?frac\{?(\d)\}?\{?(\d)\}?", r"\1/\2", text))
    text = re.sub(
        r"\\(?:(?:wide)?tilde|ensuremath|mathrm|mathit|textrm|text|rm|ce|var|[()~])|</?su[bp]>|[\\${}]", "", text
    )
    return " ".join(text.split())
