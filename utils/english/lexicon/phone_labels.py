"""Other toolkits' phone labels, as ARPAbet."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Sequence

from ...errors import InritsuError
from ...formats.intervals import NOISE_LABELS, label_phone
from ..phones import CONSONANTS, VOWELS, Pronunciation

PAUSE_LABELS = frozenset(("", "SIL", "SP", "PAU", "H#", "EPI", "<SIL>", "<EPS>", "!SIL", "Q", "ʔ"))

_ARPABET = CONSONANTS | {vowel + digit for vowel in VOWELS for digit in ("", "0", "1", "2")}
# TIMIT's finer labels. Its syllabic consonants are a vowel and a consonant in CMUdict.
_TIMIT = {"AX": "AH", "AX-H": "AH", "IX": "IH", "AXR": "ER", "UX": "UW", "HV": "HH", "H": "HH", "DX": "D", "NX": "N",
          "EL": "AH L", "EM": "AH M", "EN": "AH N", "ENG": "IH NG"}  # fmt: skip
# The Montreal Forced Aligner's IPA, less its marks of length, aspiration and place.
_IPA = {
    symbol: phones.replace("+", " ")
    for entry in (
        "ɑ,ɒ=AA æ,a=AE ə,ɐ,ʌ=AH ɔ=AO aw,aʊ=AW aj,aɪ=AY ɛ=EH ɚ,ɝ,ɜ=ER e,ej,eɪ=EY ɪ=IH i=IY o,ow,əw,oʊ,əʊ=OW ɔj,ɔɪ=OY "
        "ʊ=UH u,ʉ=UW b=B tʃ=CH d,ɖ,ɾ=D ð=DH f=F ɡ,g,ɟ=G h,ç=HH dʒ=JH k,c=K l,ɫ,ʎ=L m,ɱ=M n,ɲ,ɾ̃=N ŋ=NG p=P ɹ,r=R s=S "
        "ʃ=SH t,ʈ,ʔ=T θ=TH v,ʋ=V w=W j=Y z=Z ʒ=ZH m̩=AH+M n̩=AH+N ɫ̩,l̩=AH+L ʧ=CH ʤ=JH ᵻ=IH"
    ).split()
    for symbols, phones in [entry.split("=")]
    for symbol in symbols.split(",")
}
_DENTAL = {"t̪": "θ", "d̪": "ð"}
_STRESS_DIGITS = {"ˈ": "1", "ˌ": "2"}
# In unspaced IPA, the w of "away" is no part of a vowel.
_UNSPACED = sorted((own for own in (*_IPA, *_DENTAL) if not re.fullmatch(".[wj]", own)), key=len, reverse=True)
_IPA_SYMBOL = re.compile("|".join([*_UNSPACED, "."]))


def is_noise(label: str) -> bool:
    return _bare_label(label).lower() in NOISE_LABELS or bool(re.fullmatch(r"\[.*\]|\+.*\+", label))


def is_pause(label: str) -> bool:
    return label in PAUSE_LABELS or _bare_label(label) in PAUSE_LABELS


def is_closure(label: str) -> bool:
    """TIMIT's label for the silent part of a stop."""
    return bool(re.fullmatch("[BDGPTK]CL", label.upper()))


def arpabet(label: str, *, ipa: bool = False) -> Pronunciation:
    """The phones of one label; none if it is unknown. `ipa` says which alphabet the file uses, since both have a j."""
    if ipa:
        plain = re.sub("[ːʰʲʷˈˌ\u0361]", "", unicodedata.normalize("NFC", label))
        return tuple(_IPA.get(_DENTAL.get(plain, plain), "").split())
    name = label.upper() if label.upper() in _TIMIT else _bare_label(label)
    if is_closure(name):
        return (name[0],)
    return (name,) if name in _ARPABET else tuple(_TIMIT.get(name, "").split())


def phones_of_ipa(labels: Sequence[str]) -> Pronunciation:
    """Each label is a phone, or several with no spaces between. A stress mark goes to the next vowel."""
    phones, digit = list[str](), ""
    for label in labels:
        plain = re.sub(r"[/\[\]().‿]", "", unicodedata.normalize("NFC", label)).replace("'", "ˈ").replace(":", "ː")
        whole = not re.search("[ˈˌ]", plain) and arpabet(plain, ipa=True)
        for symbol in [plain] if whole else _IPA_SYMBOL.findall(re.sub("[ːʰʲʷ\u0361]", "", plain)):
            if symbol in _STRESS_DIGITS:
                digit = _STRESS_DIGITS[symbol]
            elif not (own := arpabet(symbol, ipa=True)):
                raise InritsuError("bad_lexicon", f"'{symbol}' is not an English phone in IPA. Correct it.")
            else:
                phones += [own[0] + digit, *own[1:]] if own[0] in VOWELS else own
                digit *= own[0] not in VOWELS
    return tuple(phones)


def _bare_label(label: str) -> str:
    """Without a context, or Kaldi's mark of the place in the word."""
    return label_phone(label).upper().split("_")[0]
