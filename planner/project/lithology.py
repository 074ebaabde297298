"""The usual lithologies, and the names that people give them."""

import re

_OTHER_NAMES = {
    "shale": "sh shl",
    "sandstone": "sst ss sdst sand sd arenite",
    "claystone": "clst clyst cly clay mudstone mdst",
    "siltstone": "sltst slst slt silt",
    "marl": "mrl marlstone",
    "chalk": "chk",
    "limestone": "lst ls lmst lime carbonate",
    "dolomite": "dol dolo dolostone",
    "anhydrite": "anhy anh anhyd",
    "salt": "halite hal rocksalt",
    "coal": "lignite",
    "chert": "cht flint",
    "conglomerate": "cgl congl cong",
    "granite": "grnt granitoid granodiorite",
    "basalt": "bas",
}
LITHOLOGIES = tuple(_OTHER_NAMES)
_BY_NAME = {
    each: name
    for name, others in _OTHER_NAMES.items()
    for each in (name, f"{name}s", *others.split())
}
_NOT_THE_ROCK = re.compile(
    r"\(.*?\)|,.*|\b(?:formation|fm|member|mbr?|group|gp|grp|beds?|unit|top|upper|middle|lower)\b"
)


def lithology_named(name: str) -> str | None:
    """The lithology that this is a name for, in any case: ``Sst.`` or ``rock salt``."""
    return _BY_NAME.get(re.sub(r"[\s._-]", "", name[:40]).casefold())


def lithology_in(description: str) -> str | None:
    """The lithology with which a description ends: ``sandy shale``, or ``Plenus Marl Member``.

    One that comes earlier says nothing: the Salt Wash Member is a sandstone.
    """
    words = re.findall(r"[^\W\d_]+", _NOT_THE_ROCK.sub(" ", description[:200].casefold()))
    return _BY_NAME.get(words[-1]) if words else None
