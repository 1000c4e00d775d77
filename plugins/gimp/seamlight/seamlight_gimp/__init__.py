"""Seamlight for GIMP 3."""

import gi

gi.require_versions(
    {"Babl": "0.1", "Gegl": "0.4", "Gimp": "3.0", "GimpUi": "3.0", "Gdk": "3.0", "Gtk": "3.0"}
)
