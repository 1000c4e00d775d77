#!/usr/bin/env python3
"""Seamlight for GIMP 3."""

import sys

from seamlight_gimp.procedures import main

main(sys.argv)
