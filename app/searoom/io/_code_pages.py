"""Text that is not Unicode. Nothing in it names its code page, so the one that makes words of it is taken."""

import codecs
import locale
import re
import sys
import unicodedata

_PAGES = ("cp1252", "cp1250", "cp1251", "cp949", "cp932", "cp936")  # where several fit, the first
_SAMPLE_BYTES = 2**20
_WORD = re.compile(r"(?:[A-Za-z]|[^\x00-\x7f\xa0°±×·§©®«»–—‘’“”„…€£№])+")
_SCRIPTS = {
    "cp949": ("HANGUL",),
    "cp932": ("CJK", "HIRAGANA", "KATAKANA", "IDEOGRAPHIC"),
    "cp936": ("CJK", "IDEO", "FULL"),
}
_STRAYS = "searoom-strays"


def decode_by_guess(data: bytes) -> tuple[str, str]:
    """The text, and the name of what it was read as."""
    sample = data[:_SAMPLE_BYTES]
    as_utf8 = sample.decode(errors="replace")
    strays = as_utf8.count("\ufffd")
    if sum(not letter.isascii() for letter in as_utf8) - strays >= 2 * strays:
        return data.decode(errors=_STRAYS), "UTF-8 with a few letters in Windows code page 1252"
    local = [locale.getencoding()] if sys.platform == "win32" else []
    page = next((page for page in (*local, *_PAGES) if _makes_words(sample, page)), _PAGES[0])
    return data.decode(page, errors="replace"), f"Windows code page {page.removeprefix('cp')}"


def _makes_words(sample: bytes, page: str) -> bool:
    try:
        words = {word for word in _WORD.findall(sample.decode(page)) if not word.isascii()}
    except (UnicodeDecodeError, LookupError):
        return False
    for word in words:
        scripts = [unicodedata.name(letter, "") for letter in word if not letter.isascii()]
        if page in _SCRIPTS:
            fits = all(script.startswith(_SCRIPTS[page]) for script in scripts)
        elif all(script.startswith("LATIN") for script in scripts):
            fits = len(scripts) < len(word) or len(word) < 3  # no Latin word is all accents
        else:
            fits = word.isalpha() and len(scripts) == len(word) and word in (word.lower(), word.upper(), word.title())
        if not fits:
            return False
    return True


def _stray(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", errors="replace"), error.end


codecs.register_error(_STRAYS, _stray)
