"""What the name of a column says: the quantity, its unit, and which series it belongs to."""
import math
import re
from dataclasses import dataclass
from functools import lru_cache
from typing import Optional

LENGTH_UNITS = r"[mc\xb5\u03bcu]?m|in|inch|inches|ft|chords?"
UNITS = (LENGTH_UNITS + r"|\xb0|deg\.?|degs|degrees?|rad|radians?|%|% ?(?:of )?(?:c|chord)|percent|pct|\u2030"
         r"|counts?|cts|[mc]?m/s|ft/s|[khm]?pa|m?bar|psi|psf|n|n/m|nm|lbf?|k|s")
NO_UNIT = r"-*|1|none|nd|dimensionless|non-?dim(ensional)?"

POSITIONS = ("x", "y")
INDEPENDENT = (*POSITIONS, "alpha", "mach", "reynolds")

SPELLINGS = {
    "transition": r"x[_ ]?(transition|trans|tr)(/c)?|transition(?=[_ ](upper|lower))",  # before x, which it starts with
    "x": r"x",
    "y": r"y",
    "alpha": r"alpha|alfa|\u03b1|aoa|angle[ _]of[ _]attack|incidence",
    "mach": r"(mach|ma|m)([ _]?(number|inf|\u221e))?",
    "reynolds": r"(reynolds|re)([ _]number|_?c)?",
    "cl": r"c[_ ]?l|lift[ _]coeff(icient)?",
    "cd": r"c[_ ]?d|drag[ _]coeff(icient)?",
    "cm": r"(c[_ ]?m|moment[ _]coeff(icient)?)[ _,]*(c/4|0?\.25)?",
    "cp": r"c[_ ]?p|pressure[ _]coeff(icient)?",
    "cf": r"c[_ ]?f|skin[ _-]friction([ _]coeff(icient)?)?",
    "u": r"u(/u_?(0|inf|\u221e|ref|lid)?)?",
    "v": r"v(/u_?(0|inf|\u221e|ref|lid)?)?",
    "p_over_pstag": r"p_over_pstag",
}
SIDE = r"(upper|lower|up|low|top|bottom|bot|suction|pressure(?=[ _]s))([ _](side|surface))?"
ANGLE = r"(a|alpha|aoa)[ _=]?[-m]?\d+([.p]\d+)?"
SERIES = rf"{SIDE}|{ANGLE}|exp|experiment|measured|cfd|mean|avg|average|inviscid|viscous|[1-9]|re\d+"
OVER_CHORD = r" ?([/.]|_over_) ?(chord|c)(?![a-z])|_?c$"
STATISTIC = r"(?<![a-z])(err|error|std|stdev|sd|sigma|rms|unc|uncertainty|min|max)(?![a-z])|\xb1|\+/?-"
MULTIPLIER = r"(?<![a-z=])[x*\xd7] ?10|^/? ?10(0+$|\^|\*\*|[^\x00-\x7f])|^1?e[-+]?\d|million|thousand"
SIGN_IN_DOUBT = r"\b(neg|negat\w+|minus|inver\w+|revers\w+|flipped|sign)\b|^- ?c_?[pfldm]$|[x*\xd7] ?-1$"


@dataclass(frozen=True)
class Meaning:
    quantity: str
    series: str = ""  # such as "upper"
    unit: str = ""
    sign: int = 1
    over_chord: bool = False
    is_variant: bool = False  # such as x_tap or alpha_corrected: taken where there is no plainer column


@lru_cache(maxsize=1024)
def meaning_of(name: str) -> Optional[Meaning]:
    """None for a column that no plot shows, such as CDp or cp_error."""
    name = re.sub(r"[${}\\]", "", name.lower()).strip()
    if len(name) > 100 or re.search(STATISTIC, name):
        return None
    remarks = [remark.strip() for remark in re.findall(r"[(\[]([^)\]]*)[)\]]", name)]
    name = re.sub(r"[(\[][^)\]]*[)\]]", "", name).strip()
    sign, name = (-1, name[1:].strip()) if name.startswith("-") else (1, name)
    if side_first := re.fullmatch(rf"(?P<side>{SIDE})[ _](?P<name>.+)", name):
        name, remarks = side_first["name"], [side_first["side"], *remarks]
    for quantity, spelling in SPELLINGS.items():
        if (start := re.match(spelling, name)) and (meaning := qualified(quantity, name[start.end():], remarks, sign)):
            return meaning
    return None


def qualified(quantity: str, ending: str, remarks: list[str], sign: int) -> Optional[Meaning]:
    """Reads what follows the quantity's own name, and the remarks in brackets."""
    over_chord = re.match(OVER_CHORD, ending) if quantity in POSITIONS else None
    ending = ending[over_chord.end():] if over_chord else ending
    suffix = ending.strip(" _,./")
    if quantity in (*POSITIONS, "cp", "cf"):
        suffix = {"u": "upper", "l": "lower"}.get(suffix, suffix) if "/" not in ending else suffix
    if quantity == "cp":
        suffix = {"i": "inviscid", "v": "viscous"}.get(suffix, suffix)  # XFLR5's Cpi and Cpv
    is_set_off = ending[:1] in tuple(" _,/*\xd7\xb0%")
    units = [remark for remark in remarks if re.fullmatch(UNITS, remark) or re.search(MULTIPLIER, remark)]
    if re.search(MULTIPLIER, suffix):
        units, suffix = [suffix, *units], ""
    elif is_set_off and (unit := re.search(rf"(^|[ _,/])(in )?({UNITS})$", suffix)) and factor_of(unit[3], quantity):
        units, suffix = [unit[3], *units], suffix[:unit.start()]
    is_variant = bool(suffix) and not re.fullmatch(SERIES, suffix)
    if is_variant and not (is_set_off and quantity in (*POSITIONS, "alpha")):
        return None
    series = [suffix] + [remark for remark in remarks if remark not in units and not re.fullmatch(NO_UNIT, remark)]
    return Meaning(quantity, " ".join(series).strip(), " ".join(dict.fromkeys(units)), sign, bool(over_chord),
                   is_variant)


def factor_of(unit: str, quantity: str) -> Optional[float]:
    """Turns a value in this unit into the plotted one; None if the unit does not suit. Lengths stay as they are."""
    factors = {"": 1.0}
    if quantity in POSITIONS:
        factors |= {LENGTH_UNITS: 1, r"%.*|percent|pct": 0.01}
    elif quantity == "transition":
        factors |= {r"%.*|percent|pct": 0.01}
    elif quantity == "alpha":
        factors |= {r"\xb0|deg.*": 1, r"rad.*": 180 / math.pi}
    elif quantity == "cd":
        factors |= {r"counts?|cts": 1e-4}
    elif quantity in ("u", "v"):
        factors |= {r".*/s": 1}
    return next((factor for units, factor in factors.items() if re.fullmatch(units, unit)), None)
