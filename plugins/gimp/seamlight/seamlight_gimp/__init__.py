"""Seamlight for GIMP 3."""

import gi

for _name, _version in (("Babl", "0.1"), ("Gimp", "3.0"), ("GimpUi", "3.0"), ("Gegl", "0.4"), ("Gtk", "3.0")):
    gi.require_version(_name, _version)
