"""The dialogs. They keep the procedure's config, which GIMP remembers, in step with the form."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from gi.repository import Gdk, GimpUi, GLib, Gtk

from . import settings
from .controls import control_for
from .fields import Field, Kind
from .form import LARGEST_AT_FIRST, LIVE_NOTES, SCREEN_SHARE, TICK_MS, Form
from .options import TITLES, Options
from .pixels import CancelledError, RefusedError
from .scene import keeping_scratch_copies
from .subject import Subject
from .view import View


class _Dialog:
    def __init__(self, form: Form, config: Any) -> None:
        self._form, self._config = form, config
        self._is_updating = False
        # A field is not rewritten while the user types in it.
        self._edited = ""
        self._controls = {
            field.name: control_for(field, form, partial(self._changed, field))
            for field in form.layout.fields
        }
        self._view = View(form, self._refresh)
        self._window = GimpUi.ProcedureDialog.new(config.get_procedure(), config, TITLES[form.action])
        content = Gtk.Box(spacing=12, margin=12)
        content.pack_start(self._preview_column(), True, True, 0)
        content.pack_start(self._settings_column(), False, False, 0)
        self._window.get_content_area().pack_start(content, True, True, 0)
        content.show_all()
        screen = Gdk.Display.get_default().get_monitor(0).get_workarea()
        sides = (round(SCREEN_SHARE * side) for side in (screen.width, screen.height))
        self._window.set_resizable(True)
        self._window.set_default_size(*map(min, sides, LARGEST_AT_FIRST))

    def _rows(self, fields: Iterable[Field]) -> Any:
        grid = Gtk.Grid(row_spacing=4, column_spacing=8)
        for row, field in enumerate(fields):
            widget, _, inner = self._controls[field.name]
            if field.label and field.kind != Kind.SWITCH:
                label = Gtk.Label(
                    label=field.label, use_underline=True, mnemonic_widget=inner or widget, xalign=0
                )
                grid.attach(label, 0, row, 1, 1)
            widget.set_hexpand(True)
            grid.attach(widget, 1, row, 1 if field.button else 2, 1)
            if field.button:
                grid.attach(self._controls[field.button.name].widget, 2, row, 1, 1)
        return grid

    def _settings_column(self) -> Any:
        layout, column = self._form.layout, Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=8)
        column.add(self._rows(layout.main))
        if layout.advanced:
            advanced = Gtk.Expander(
                label="A_dvanced", use_underline=True, expanded=self._form.starts_unfolded
            )
            advanced.add(self._rows(layout.advanced))
            column.add(advanced)
        scrolled = Gtk.ScrolledWindow(
            hscrollbar_policy=Gtk.PolicyType.NEVER, hexpand=False, overlay_scrolling=False
        )
        scrolled.set_size_request(380, -1)
        scrolled.add(column)
        return scrolled

    def _preview_column(self) -> Any:
        column, row = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=4), Gtk.Box(spacing=12)
        for field in self._form.layout.view:
            row.add(self._controls[field.name].widget)
        column.add(self._view.widget)
        column.add(row)
        for field in self._form.layout.notes:
            column.add(self._controls[field.name].widget)
        return column

    @contextmanager
    def _updating(self) -> Iterator[None]:
        self._is_updating = True
        try:
            yield
        finally:
            self._is_updating = False

    def _changed(self, field: Field, value: Any) -> None:
        if self._is_updating:
            return
        self._edited = field.name
        if field.kind == Kind.BUTTON:
            self._form.press(field.name)
        else:
            self._form.set(field.name, value)
        self._refresh()

    def _refresh(self) -> None:
        disabled = self._form.disabled()
        with self._updating():
            settings.store(self._form.values, self._config)
            for name, control in self._controls.items():
                control.widget.set_sensitive(name not in disabled)
                if name != self._edited:
                    control.refresh()
        self._window.set_response_sensitive(Gtk.ResponseType.OK, not self._form.objection)

    def _config_changed(self, *_: Any) -> None:
        """By GIMP's own buttons, which reset the settings or load saved ones."""
        if not self._is_updating:
            self._form.load(settings.dialog_values(self._form.action, self._config))
            self._edited = ""
            GLib.idle_add(self._refresh)

    def _focus_moved(self, *_: Any) -> None:
        if self._edited:
            self._edited = ""
            self._refresh()

    def _came_back(self, *_: Any) -> None:
        if self._window.is_active():
            self._form.look_again()
            self._refresh()

    def _tick(self) -> bool:
        if self._view.widget.get_allocated_width() > 1:
            self._view.tick()
        for name in LIVE_NOTES:
            self._controls[name].refresh()
        return True

    def run(self) -> bool:
        self._refresh()
        handlers = [
            (self._config, self._config.connect("notify", self._config_changed)),
            (self._window, self._window.connect("set-focus", self._focus_moved)),
            (self._window, self._window.connect("notify::is-active", self._came_back)),
        ]
        timer = GLib.timeout_add(TICK_MS, self._tick, priority=GLib.PRIORITY_DEFAULT_IDLE)
        width = self._controls.get("width")
        (width.widget if width else self._window.get_widget_for_response(Gtk.ResponseType.OK)).grab_focus()
        try:
            return bool(self._window.run())
        finally:
            GLib.source_remove(timer)
            for owner, handler in handlers:
                owner.disconnect(handler)
            self._is_updating = True
            self._window.destroy()
            # The window goes now, and not when the work is done.
            Gdk.Display.get_default().flush()
            self._form.close()


def ask(action: str, image: Any, active: Any, config: Any) -> Options:
    GimpUi.init("seamlight")
    with keeping_scratch_copies():
        form = Form(action, Subject(image, active), settings.offered_values(action, image, config))
        if not _Dialog(form, config).run():
            raise CancelledError
        if not image.is_valid():
            raise RefusedError("The image was closed.")
        settings.remember_source(action, image)
        return form.accept()
