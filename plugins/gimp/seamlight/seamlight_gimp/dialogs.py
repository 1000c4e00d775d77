"""The dialogs. They edit the procedure's config, which GIMP remembers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gi.repository import Gimp, GimpUi, GObject, Gtk

from . import document
from .preview import PreviewArea
from .settings import sizing_of


class _Form:
    """A dialog with labelled rows, the first of which set the size."""

    def __init__(self, procedure: Any, image: Any, config: Any, title: str, has_slider: bool) -> None:
        GimpUi.init("seamlight")
        self.dialog = GimpUi.ProcedureDialog.new(procedure, config, title)
        self.grid = Gtk.Grid(row_spacing=6, column_spacing=8, border_width=12)
        self.image, self.config, self.sizing = image, config, sizing_of(image, config)
        self.on_resize: Callable[[], None] = lambda: None
        self._rows, self._is_updating = 0, False
        self._sides = [
            Gtk.Adjustment(lower=0.01, upper=1e7, step_increment=1, page_increment=10) for _ in range(2)
        ]
        self._fields = [
            Gtk.SpinButton(adjustment=side, hexpand=True, activates_default=True) for side in self._sides
        ]
        self._summary = Gtk.Label(xalign=0)
        self._slider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 1, 2 * image.get_width(), 1)
        self._slider.set_draw_value(False)
        self._slider.add_mark(image.get_width(), Gtk.PositionType.BOTTOM, None)
        self._slider.connect("value-changed", self._slid)

        self.add("_Width", self._fields[0])
        if has_slider:
            self.add(None, self._slider)
        self.add("_Height", self._fields[1])
        self.add_choice("_Unit", "unit")
        self.add_property("constrain")
        self.add(None, self._summary)
        self.add_choice("_Method", "method")
        for axis, side in enumerate(self._sides):
            side.connect("value-changed", self._typed, axis)
        self._handler = config.connect("notify", self._config_changed)
        self._show()

    def add(self, label: str | None, widget: Any) -> None:
        if label:
            self.grid.attach(
                Gtk.Label(label=label, use_underline=True, mnemonic_widget=widget, xalign=0),
                0,
                self._rows,
                1,
                1,
            )
        self.grid.attach(widget, 1, self._rows, 1, 1)
        self._rows += 1

    def add_choice(self, label: str, name: str) -> None:
        self.add(label, GimpUi.prop_choice_combo_box_new(self.config, name))

    def add_property(self, name: str) -> None:
        self.add(None, self.dialog.get_widget(name, GObject.TYPE_NONE))

    def _typed(self, side: Any, axis: int) -> None:
        if not self._is_updating:
            self.sizing.enter(axis, side.get_value())
            self._show(typed=axis)

    def _slid(self, slider: Any) -> None:
        if not self._is_updating:
            self.sizing.enter(
                0, round(slider.get_value()) * (100 / self.sizing.source[0] if self.sizing.in_percent else 1)
            )
            self._show()

    def _config_changed(self, config: Any, changed: Any) -> None:
        if self._is_updating:
            return
        if changed.name == "unit":
            self.sizing.in_percent = config.get_property("unit") == "percent"
        elif changed.name in ("width", "height", "constrain"):
            self.sizing = sizing_of(self.image, config)
        self._show()

    def _show(self, typed: int | None = None) -> None:
        self._is_updating = True
        for axis in (0, 1):
            self._fields[axis].set_digits(2 if self.sizing.in_percent else 0)
            if axis != typed:
                self._sides[axis].set_value(self.sizing.shown(axis))
        # With constrained proportions only one side is kept, or rounding would move the other.
        kept = (typed or 0,) if self.sizing.constrained else (0, 1)
        for axis, name in enumerate(("width", "height")):
            self.config.set_property(name, self._sides[axis].get_value() if axis in kept else 0)
        self._slider.set_value(self.sizing.target[0])
        self._summary.set_text(self.sizing.summary(document.pixel_bytes(self.image)))
        self._is_updating = False
        self.on_resize()

    def run(self, beside: Any = None) -> bool:
        box = Gtk.Box()
        for widget in filter(None, (beside, self.grid)):
            box.pack_start(widget, True, True, 0)
        self.dialog.get_content_area().pack_start(box, True, True, 0)
        box.show_all()
        self._fields[0].grab_focus()
        accepted = bool(self.dialog.run())
        for field in self._fields:
            field.update()
        self.config.disconnect(self._handler)
        self.dialog.destroy()
        return accepted


def ask_image_size(procedure: Any, image: Any, config: Any) -> bool:
    form = _Form(procedure, image, config, "Image Size", has_slider=False)
    sharpness = GimpUi.prop_spin_scale_new(config, "sharpness", 0.1, 1, 1)
    form.add(None, sharpness)
    form.add_property("level-contrast")
    return form.run()


def _mask_chooser(image: Any, config: Any, name: str) -> Any:
    choices = [
        None,
        *(layer for layer in document.all_layers(image.get_layers()) if not layer.is_group()),
        *image.get_channels(),
    ]
    chooser = Gtk.ComboBoxText()
    for choice in choices:
        chooser.append_text(choice.get_name() if choice else "None")
    chooser.connect("changed", lambda _: config.set_property(name, choices[chooser.get_active()]))
    last = config.get_property(name)
    chooser.set_active(choices.index(last) if last in choices else 0)
    return chooser


def ask_content_aware(procedure: Any, image: Any, config: Any) -> bool:
    form = _Form(procedure, image, config, "Content-Aware Scale", has_slider=True)
    form.add_property("protect-selection")
    form.dialog.get_widget("protect-selection", GObject.TYPE_NONE).set_sensitive(
        not Gimp.Selection.is_empty(image)
    )
    form.add("Pro_tect mask", _mask_chooser(image, config, "protect-mask"))
    form.add("R_emove mask", _mask_chooser(image, config, "remove-mask"))
    preview = PreviewArea(image, config, lambda: form.sizing.size)
    form.on_resize = preview.schedule
    return form.run(preview.widget)
