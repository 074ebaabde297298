"""Why a run ended, from the codes and the words in which people write that."""

import re
from typing import Literal

Ending = Literal["worn bit", "failed motor", "both", "neither", "unclear"]

YES_IS_FAILURE = (
    "failed",
    "failure",
    "fail",
    "motor failed",
    "motor failure",
    "ran to failure",
    "failed motor",
)
YES_IS_SURVIVAL = ("censored", "right censored", "suspended", "survived", "still running")
REASON_HEADINGS = (
    *("reason pulled", "reason for pull", "reason for pulling", "pull reason", "pulled for"),
    *("reason pooh", "pooh reason", "reason out", "reason for trip", "trip reason"),
    "end reason",
    "reason",
    "rp",
)
STATUS_HEADINGS = (
    *YES_IS_FAILURE,
    *YES_IS_SURVIVAL,
    "status",
    "motor status",
    "outcome",
    "result",
    "event",
    "f/s",
    "s/f",
    *REASON_HEADINGS,
)
ANSWERS = dict.fromkeys(("yes", "y", "true", "t", "1", "1.0"), True) | dict.fromkeys(
    ("no", "n", "false", "f", "0", "0.0"), False
)

_FAILED = re.compile(r"(motor |stator )?(fail(ed|ure)?|chunk(ed|ing))")
_SURVIVED = re.compile(
    r"(no|not|did not|without) (motor )?fail(ed|ure)?|(right.)?censored|suspen(ded|sion)"
    r"|surviv(ed|or)|(still )?running|ok|good|intact|(reached |section |pulled (at|for) )?td|pulled"
)
_STATUS_WORDS = re.compile(r"fail|censor|surviv|suspen|status|outcome", re.IGNORECASE)

# The IADC's codes for the reason pulled, apart from DMF and PR.
_OTHER_CODES = "BHA|CM|CP|DP|DSF|DST|DTF|FM|HP|HR|LIH|LOG|PP|RIG|TD|TQ|TW|WC|WO"
_CODE = re.compile(rf"(?<![\w/])(?:DMF|PR|{_OTHER_CODES})(?!\w)")
_NOT_GIVEN = re.compile(r"^(not (stated|given|known|recorded|reported)|unknown|unclear|n/?a\b)|\?")
_CLAUSES = re.compile(r"[;,.()\[\]/+&]|\s-\s|\b(?:and|but|then)\b")
_MOTOR = r"\b(motor|mtr|pdm|stator|rotor|power section|elastomer)s?\b"
_BIT = r"\b(bit|cutter|cone|teeth)s?\b"
_BROKEN = r"fail|chunk|dead|died|weak|seiz|locked|broke|damag|debond|delamin|worn|wear|wore"
_SOUND = r"\b(no|not|without|ok|okay|good|fine|green|intact|minimal)\b"
_DOUBTED = r"suspect|possibl|probabl|maybe|stall|ball"
_OTHER_TOOL = re.compile(
    r"\b(tool|mwd|lwd|rss|agitator|jar|pulser|top ?drive|tds|pump|rig|draw ?works|generator)s?\b"
)
_ROP = r"\b(rop|penetration|drill(ing)? rate|progress)\b"
_SLOW = r"\b(low|slow|poor|drop|fall|fell|declin|decreas|reduc|los[st]|lack|no|zero)"
_WORN = re.compile(
    r"^(rop|(rate of )?penetration( rate)?|worn( out)?)$|\bdull(ed)?\b(?! grad)|\bring(ed)? ?out"
    r"|cored out|\bdbr\b|slow drilling"
)
_OTHER_CAUSE = re.compile(
    r"\b(td|total depth|target|casing|liner|shoe|cor(e|ing)|logs?|logging|wireline|survey|gyro"
    r"|test(ing)?|bha|bend|curve|kop|kick.?off|landing|build|direction(al)?|steer(ing)?|torque"
    r"|hole|stuck|loss(es)?|wash.?out|twist.?off|fish(ing)?|weather|hours|planned|scheduled"
    r"|bop|cement|formation|mud|plugged|pressure|repairs?|section|sidetrack|vibration)\b"
)


def read_ending(text: str) -> Ending:
    """An IADC code or free text. Whatever leaves doubt is unclear, never a guess."""
    text = " ".join(text[:500].split())
    words = text.lower()
    if not words or _NOT_GIVEN.search(words):
        return "unclear"
    codes = set(_CODE.findall(text.upper() if len(text.split()) == 1 else text))
    motor, bit, slow, other = "DMF" in codes, False, "PR" in codes, bool(codes - {"DMF", "PR"})
    motor_sound = bit_sound = doubt = False
    for clause in filter(None, (each.strip() for each in _CLAUSES.split(words))):
        doubt |= bool(re.search(_DOUBTED, clause))
        sound, broken = bool(re.search(_SOUND, clause)), bool(re.search(_BROKEN, clause))
        if _OTHER_TOOL.search(clause):
            other = True
            continue
        if re.search(_MOTOR, clause):
            motor, motor_sound = motor or (broken and not sound), motor_sound or sound
        elif re.search(_BIT, clause) or _WORN.search(clause):
            worn = broken or bool(_WORN.search(clause))
            bit, bit_sound = bit or (worn and not sound), bit_sound or sound
        slow |= bool(re.search(_ROP, clause) and re.search(_SLOW, clause))
        other |= bool(_OTHER_CAUSE.search(clause))
    # A failing motor explains slow drilling by itself.
    bit |= slow and not motor
    if (motor and motor_sound) or (bit and bit_sound) or (doubt and not codes):
        return "unclear"
    if motor or bit:
        return "both" if motor and bit else "failed motor" if motor else "worn bit"
    return "neither" if other else "unclear"


def motor_failed(heading: str, text: str) -> bool | None:
    """What a cell under this heading says of its motor, or None if that is unclear."""
    title, word = _letters(re.sub(r"[(\[].*", "", heading)), text.strip().lower().rstrip(".")
    meanings = {_letters(name): name in YES_IS_FAILURE for name in YES_IS_FAILURE + YES_IS_SURVIVAL}
    if word in ANSWERS and title in meanings:
        return ANSWERS[word] == meanings[title]
    if word in ("f", "s"):
        return word == "f"
    if _SURVIVED.fullmatch(word) or _FAILED.fullmatch(word):
        return not _SURVIVED.fullmatch(word)
    ending = read_ending(text)
    return None if ending == "unclear" else ending in ("failed motor", "both")


def speaks_of_survival(heading: str, cells: list[str]) -> bool:
    """Whether a column that is not in use may say which motors did not fail."""
    return bool(_STATUS_WORDS.search(heading)) or any(
        _SURVIVED.match(cell.lower()) for cell in cells
    )


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text.casefold()))
