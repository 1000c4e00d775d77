"""The keywords of everything that finds seams."""

from __future__ import annotations

import ctypes

from . import _native
from ._images import grey_map
from ._native import InvalidArgumentError, constant
from ._study import Study, StudySettings

Energy = _native.EnergyName
Denoise = _native.DenoiseName
Order = _native.OrderName


class CarveSettings(StudySettings, total=False):
    """They mean what the fields of seamlight_carve_options do, except that 0 is never a stand-in."""

    energy: Energy
    draft: bool
    denoise: Denoise
    static_energy: bool
    order: Order
    step_limit: int
    rigidity: float
    rigidity_map: object
    bias: object
    bias_strength: float
    bias_only: bool
    auto_protect: bool
    straight_lines: bool
    amplify: float


def carve_options(study: Study) -> _native.CarveOptions:
    settings = study.settings
    step_limit = settings.get("step_limit", 1)
    if not 0 <= step_limit <= 16:
        raise InvalidArgumentError(f"step_limit is {step_limit}; expected 0 to 16")
    options = _native.CarveOptions(
        energy=constant("energy", settings.get("energy", "forward"), _native.ENERGIES),
        denoise=constant("denoise", settings.get("denoise", "none"), _native.DENOISERS),
        order=constant("order", settings.get("order", "width-first"), _native.ORDERS),
        step_limit=step_limit or _native.STEP_LIMIT_STRAIGHT,
        # C takes 0 for the default, and a strength this small changes no cost.
        bias_strength=settings.get("bias_strength", 1) or 1e-30,
        # Carving heeds hints only with auto_protect, and nobody gives them to have them ignored.
        auto_protect=settings.get("auto_protect", study.has_hints),
    )
    for name in ("draft", "static_energy", "rigidity", "bias_only", "straight_lines", "amplify"):
        setattr(options, name, settings.get(name, 0))
    for name in ("bias", "rigidity_map"):
        if settings.get(name) is not None:
            setattr(options, name, ctypes.pointer(grey_map(name, settings[name])))
    return options
