"""One-dimensional theory of a gas with gamma = 1.4, as in NACA Report 1135."""
import numpy as np
from scipy.optimize import brentq


def area_ratio(mach):
    return ((2 + 0.4 * mach**2) / 2.4)**3 / mach


def pressure_ratio(mach):
    """Static over total."""
    return (1 + 0.2 * mach**2)**-3.5


def pitot_pressure(mach):
    """Rayleigh's, over the static pressure ahead of the shock."""
    return (1.2 * mach**2)**3.5 * (2.4 / (2.8 * mach**2 - 0.4))**2.5


def nozzle_flow(areas, back_pressure):
    """For an exit of `areas` throats and a back pressure over the total one: the exit's Mach number, and the mass flow
    over the throat's area and the reservoir's density and speed of sound."""
    subsonic, supersonic = (brentq(lambda mach: area_ratio(mach) - areas, 1, end) for end in (1e-6, 20))
    choked = 1 / 1.2**3
    if back_pressure > pressure_ratio(subsonic):
        mach = np.sqrt(5 * (back_pressure**(-2 / 7) - 1))
        return mach, choked * areas / area_ratio(mach)
    if back_pressure < pressure_ratio(supersonic) * (7 * supersonic**2 - 1) / 6:
        return supersonic, choked
    return brentq(lambda mach: pressure_ratio(mach) * area_ratio(mach) - back_pressure * areas, 1e-6, 1), choked
