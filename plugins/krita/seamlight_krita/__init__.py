"""Seamlight for Krita."""

from krita import Krita

from .extension import Seamlight

Krita.instance().addExtension(Seamlight(Krita.instance()))
