"""The dialogs. They edit the procedure's config, which GIMP remembers."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from gi.repository import Gimp, GimpUi, GObject, Gtk

from . import marks, settings
from .drawables import add_layer, canvas_of
from .options import IMAGE_SIZE, NO_FACE_MODEL, TITLES, Options
from .pixels import RefusedError
from .preview import PreviewArea
from .scene import frame_of
from .sizing import Sizing

_MASK_OPACITY = 50


class _Rows(Gtk.Grid):
    """Widgets, each with a label on its left."""

    def __init__(self, dialog: Any, config: Any) -> None:
        super().__init__(row_spacing=6, column_spacing=8)
        self._dialog, self._config, self._count = dialog, config, 0

    def add_row(self, label: str | None, widget: Any, focus: Any = None) -> Any:
        if label:
            text = Gtk.Label(label=label, use_underline=True, mnemonic_widget=focus or widget, xalign=0)
            self.attach(text, 0, self._count, 1, 1)
        widget.set_hexpand(True)
        self.attach(widget, 1, self._count, 1, 1)
        self._count += 1
        return widget

    def add_choice(self, name: str) -> Any:
        label = self._config.find_property(name).nick
        return self.add_row(label, GimpUi.prop_choice_combo_box_new(self._config, name))

    def add_own(self, name: str) -> Any:
        """The widget that GIMP picks for this argument, which brings its own label."""
        return self.add_row(None, self._dialog.get_widget(name, GObject.TYPE_NONE))

    def add_scale(self, name: str, step: float, digits: int) -> Any:
        return self.add_row(None, GimpUi.prop_spin_scale_new(self._config, name, step, 10 * step, digits))


class _SizeFields:
    """Keeps the width, the height, their slider and the config in step."""

    def __init__(self, rows: _Rows, image: Any, active: Any, config: Any, has_slider: bool) -> None:
        self._image, self._active, self._config = image, active, config
        self._sizing, self._is_updating = self._stored(), False
        self._pixel_bytes = image.get_layers()[0].get_bpp()
        self._sides = [
            Gtk.Adjustment(lower=0.01, upper=1e7, step_increment=1, page_increment=10) for _ in range(2)
        ]
        self.fields = [Gtk.SpinButton(adjustment=side, activates_default=True) for side in self._sides]
        self._summary = Gtk.Label(xalign=0)
        # In percent of the source.
        self._slider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, 1, 200, 1)
        self._slider.set_draw_value(False)
        self._slider.add_mark(100, Gtk.PositionType.BOTTOM, None)

        rows.add_row("_Width", self.fields[0])
        if has_slider:
            rows.add_row(None, self._slider)
        rows.add_row("_Height", self.fields[1])
        rows.add_choice("unit")
        rows.add_own("constrain")
        rows.add_row(None, self._summary)
        self._slider.connect("value-changed", self._slid)
        for axis, side in enumerate(self._sides):
            side.connect("value-changed", self._typed, axis)
        self._show(leading=0 if config.get_property("width") else 1)

    def _stored(self) -> Sizing:
        if self._active is None and self._config.get_property("layers") != "all":
            self._config.set_property("layers", "all")
        frame = frame_of(self._image, self._active, self._config.get_property("layers"))
        return settings.sizing_of(frame.size, self._config)

    def _typed(self, side: Any, axis: int) -> None:
        if not self._is_updating:
            self._sizing.enter(axis, side.get_value())
            self._show(leading=axis, typed=axis)

    def _slid(self, slider: Any) -> None:
        if not self._is_updating:
            sizing = self._sizing
            sizing.enter(0, slider.get_value() * (1 if sizing.in_percent else sizing.source[0] / 100))
            self._show()

    def config_changed(self, name: str) -> None:
        if self._is_updating:
            return
        if name == "unit":
            self._sizing.in_percent = self._config.get_property("unit") == "percent"
        elif name in ("width", "height", "constrain", "layers"):
            self._sizing = self._stored()
        else:
            return
        self._show(leading=0 if self._config.get_property("width") else 1)

    def _show(self, leading: int = 0, typed: int | None = None) -> None:
        self._is_updating, sizing = True, self._sizing
        for axis, name in enumerate(("width", "height")):
            self.fields[axis].set_digits(2 if sizing.in_percent else 0)
            if axis != typed:
                self._sides[axis].set_value(sizing.shown(axis))
            # Only what the user asked for is stored, so that Repeat leaves another image's other side
            # alone, and rounding does not move a side that follows.
            is_asked = sizing.size[axis] != sizing.source[axis] and (
                axis == leading or not sizing.constrained
            )
            self._config.set_property(name, self._sides[axis].get_value() if is_asked else 0)
        self._slider.set_value(100 * sizing.size[0] / sizing.source[0])
        self._summary.set_text(sizing.summary(self._pixel_bytes))
        self._is_updating = False


class _MaskChooser(Gtk.Box):
    """A list of layers and channels, and a button that makes a layer to paint on."""

    def __init__(self, image: Any, config: Any, name: str, layer_name: str, button: str) -> None:
        super().__init__(spacing=6)
        self._image, self._config, self._name, self._layer_name = image, config, name, layer_name
        self._choices: list[Any] = []
        self.list = Gtk.ComboBoxText()
        self.list.get_cells()[0].set_properties(ellipsize=3, width_chars=16)
        self._handler = self.list.connect("changed", self._chosen)
        maker = Gtk.Button.new_with_mnemonic(button)
        maker.set_tooltip_text("Add a layer, and paint on it in any colour while this dialog stays open")
        maker.connect("clicked", self._make_layer)
        self.pack_start(self.list, True, True, 0)
        self.pack_start(maker, False, False, 0)
        self.refill()

    def refill(self) -> None:
        self._choices, chosen = [None, *settings.mask_choices(self._image)], self._chosen_mask()
        with self.list.handler_block(self._handler):
            self.list.remove_all()
            for choice in self._choices:
                self.list.append_text(choice.get_name() if choice else "None")
        self.list.set_active(self._choices.index(chosen) if chosen in self._choices else 0)

    def _chosen_mask(self) -> Any:
        return self._config.get_property(self._name)

    def _chosen(self, _: Any) -> None:
        if self._chosen_mask() != (choice := self._choices[self.list.get_active()]):
            self._config.set_property(self._name, choice)

    def _make_layer(self, _: Any) -> None:
        self._image.undo_group_start()
        try:
            layer = add_layer(self._image, self._layer_name, canvas_of(self._image))
            layer.set_opacity(_MASK_OPACITY)
        except RefusedError as error:
            Gimp.message(str(error))
            return
        finally:
            self._image.undo_group_end()
        Gimp.displays_flush()
        self._config.set_property(self._name, layer)
        self.refill()
        # At once, as the user may close the dialog to paint.
        settings.remember_masks(self._image, self._config)


class _Form:
    def __init__(self, action: str, image: Any, active: Any, config: Any) -> None:
        self._action, self._image, self._active, self._config = action, image, active, config
        self._dialog = GimpUi.ProcedureDialog.new(config.get_procedure(), config, TITLES[action])
        self._content = Gtk.Box()
        self._rows = self._new_rows()
        self._column = Gtk.Box(orientation=Gtk.Orientation.VERTICAL, spacing=8, margin=12)
        self._column.add(self._rows)
        self._content.pack_end(self._column, True, True, 0)
        self._size = _SizeFields(self._rows, image, active, config, has_slider=action != IMAGE_SIZE)
        self._listeners: list[Callable[[str], None]] = [self._size.config_changed]
        self._rows.add_choice("method")
        if action == IMAGE_SIZE:
            self._rows.add_scale("sharpness", 0.1, 1)
            self._rows.add_own("level-contrast")
            self._add_destination(self._rows)
        else:
            self._add_content_aware()

    def _new_rows(self) -> _Rows:
        return _Rows(self._dialog, self._config)

    def _options(self) -> Options:
        return settings.options_of(self._action, self._image, self._active, self._config)

    def _add_destination(self, rows: _Rows) -> None:
        rows.add_choice("layers").set_sensitive(self._active is not None)
        rows.add_choice("output")

    def _add_content_aware(self) -> None:
        image, config, rows = self._image, self._config, self._rows
        rows.add_scale("amount", 1, 0)
        rows.add_own("protect-people")
        hint = rows.add_row(None, Gtk.Label(label=NO_FACE_MODEL, xalign=0, no_show_all=True))
        selection = rows.add_own("protect-selection")
        choosers = []
        for label, *details in (
            ("Pro_tect", "protect-mask", marks.PROTECT_LAYER, "P_aint"),
            ("R_emove", "remove-mask", marks.REMOVE_LAYER, "Paint"),
        ):
            choosers.append(_MaskChooser(image, config, *details))
            rows.add_row(label, choosers[-1], choosers[-1].list)

        more = self._new_rows()
        more.set_margin_top(6)
        self._add_destination(more)
        for_seams = [
            more.add_scale("rigidity", 1, 0),
            more.add_choice("energy"),
            more.add_choice("order"),
            more.add_own("seam-map"),
        ]
        for_seams[0].set_gamma(3)
        more.add_own("face-model")
        more.add_own("subject-model")
        advanced = Gtk.Expander.new_with_mnemonic("A_dvanced")
        advanced.set_resize_toplevel(True)
        # A remembered choice that changes what happens to the image is never out of sight.
        advanced.set_expanded((self._options().layers, self._options().output) != ("all", "in-place"))
        advanced.add(more)
        self._column.add(advanced)
        preview = PreviewArea(image, self._active, self._options)
        self._content.pack_start(preview.widget, True, True, 0)

        def changed(name: str) -> None:
            options = self._options()
            hint.set_visible(options.protect_people and not options.face_model_path)
            for widget in for_seams:
                widget.set_sensitive(options.method == "carve")
            if name in settings.MASKS:
                choosers[settings.MASKS.index(name)].refill()
            preview.schedule()

        def came_back() -> None:
            if image.is_valid():
                selection.set_sensitive(not Gimp.Selection.is_empty(image))
                for chooser in choosers:
                    chooser.refill()
            preview.reread()

        self._listeners.append(changed)
        self._dialog.connect(
            "notify::is-active", lambda window, _: came_back() if window.is_active() else None
        )
        changed("")
        came_back()

    def _notified(self, config: Any, changed: Any) -> None:
        for listener in self._listeners:
            listener(changed.name)

    def run(self) -> bool:
        handler = self._config.connect("notify", self._notified)
        self._dialog.get_content_area().pack_start(self._content, True, True, 0)
        self._content.show_all()
        self._size.fields[0].grab_focus()
        accepted = bool(self._dialog.run())
        for field in self._size.fields:
            field.update()
        self._config.disconnect(handler)
        self._dialog.destroy()
        return accepted


def ask(action: str, image: Any, active: Any, config: Any) -> bool:
    GimpUi.init("seamlight")
    settings.forget_other_size(action, image, config)
    if not _Form(action, image, active, config).run():
        return False
    if not image.is_valid():
        raise RefusedError("The image was closed.")
    settings.remember_source(action, image)
    if action != IMAGE_SIZE:
        settings.remember_masks(image, config)
    return True
