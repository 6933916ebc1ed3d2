"""Which encoding a file's bytes are in."""

import codecs
import re

WESTERN = "cp1252"
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_WITH_GREEK = ("cp1253", "cp932", "gb18030", "cp949", "big5", "euc_jp", "mac_roman", "cp437")
_CODE_PAGES = [WESTERN, "cp1250", "cp1251", "cp1254", "cp1257", "koi8_r", "cp866", "cp850", *_WITH_GREEK]
_TERM = re.compile(r"(?<![\d.])[1-6][ΣΠΔ∑∏∆](?!10)")
_FOREIGN_WORD = re.compile(r"[^\x00-\x7f]{4}")  # no western word has four accented letters in a row
SAMPLE = 100_000  # bytes


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeDecodeError:
        return ""


def _code_page(content: bytes) -> str:
    """A table has too few words for statistics alone, so its term symbols speak first, and cp1252 is the default."""
    terms = {page: len(_TERM.findall(_decoded(content, page)[:SAMPLE])) for page in _WITH_GREEK}
    most = max(terms.values())
    pages = [page for page in terms if terms[page] == most] if most else _CODE_PAGES
    western = _decoded(content, WESTERN)
    if not most and western and not _FOREIGN_WORD.search(western):
        return WESTERN
    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s,;]", content[:SAMPLE]) if not word.isascii())
    best = from_bytes(words, cp_isolation=pages).best()
    return best.encoding if best and _decoded(content, best.encoding) else pages[0]


def _is_utf8(content: bytes) -> bool:
    """A few stray bytes, as from text pasted in another encoding, do not make the rest a code page."""
    text = content.decode("utf-8", "replace")
    stray = text.count("\ufffd") - content.count("\ufffd".encode())
    return not stray or len(re.findall(r"[^\x00-\x7f\ufffd]", text)) > 2 * stray


def encoding_of(content: bytes) -> str:
    """Python's name for the encoding of a file with this `content`."""
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if content[:200].count(0) > len(content[:200]) / 4:  # UTF-16 without its mark
        return "utf-16-le" if content[1:200:2].count(0) > content[0:200:2].count(0) else "utf-16-be"
    return "utf-8" if _is_utf8(content) else _code_page(content)
