"""The GTK widget for each kind of field."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from gi.repository import Gdk, Gtk, Pango

from .fields import Field, Kind
from .form import Form

Changed = Callable[[Any], None]


class Control(NamedTuple):
    widget: Any
    # Brings the widget up to the form. It may report a change while it does.
    refresh: Callable[[], object]
    # What takes the focus, if not the widget itself.
    inner: Any = None


def _text(field: Field, form: Form, changed: Changed) -> Control:
    widget = Gtk.ComboBoxText.new_with_entry() if field.choices else Gtk.Entry()
    entry = widget.get_child() if field.choices else widget
    entry.set_properties(activates_default=True, width_chars=8)
    for text in field.choices.values():
        widget.append_text(text)
    entry.connect("changed", lambda _: changed(entry.get_text()))

    def pressed(_: Any, event: Any) -> bool:
        steps = {Gdk.KEY_Up: 1, Gdk.KEY_Down: -1, Gdk.KEY_Page_Up: 10, Gdk.KEY_Page_Down: -10}.get(
            event.keyval
        )
        if steps:
            entry.set_text(form.stepped(field.name, steps))
        return bool(steps)

    if not field.choices:
        entry.connect("key-press-event", pressed)
    return Control(widget, lambda: entry.set_text(form.shown(field.name)), entry)


def _choice(field: Field, form: Form, changed: Changed) -> Control:
    widget = Gtk.ComboBoxText()
    listed: dict[str, str] = {}
    widget.get_cells()[0].set_properties(ellipsize=Pango.EllipsizeMode.END, width_chars=14)
    widget.connect("changed", lambda _: changed(widget.get_active_id()))

    def refresh() -> None:
        nonlocal listed
        if listed != form.choices(field):
            listed = form.choices(field)
            widget.remove_all()
            for key, text in listed.items():
                widget.append(key, text)
        widget.set_active_id(form.shown(field.name))

    return Control(widget, refresh)


def _switch(field: Field, form: Form, changed: Changed) -> Control:
    widget = Gtk.CheckButton.new_with_mnemonic(field.label)
    widget.connect("toggled", lambda _: changed(widget.get_active()))
    return Control(widget, lambda: widget.set_active(form.shown(field.name)))


def _number(field: Field, form: Form, changed: Changed) -> Control:
    slider = Gtk.Scale.new_with_range(Gtk.Orientation.HORIZONTAL, *field.limits)
    slider.set_draw_value(False)
    slider.connect("value-changed", lambda _: changed(slider.get_value()))
    widget, spin = Gtk.Box(), None
    widget.pack_start(slider, True, True, 0)
    if field.kind == Kind.NUMBER:
        spin = Gtk.SpinButton(
            adjustment=slider.get_adjustment(), digits=slider.get_digits(), activates_default=True
        )
        widget.add(spin)
    return Control(widget, lambda: slider.set_value(form.shown(field.name)), spin)


def _file(field: Field, form: Form, changed: Changed) -> Control:
    control = _text(field, form, changed)
    entry = control.widget
    entry.set_icon_from_icon_name(Gtk.EntryIconPosition.SECONDARY, "document-open")

    def browse(*_: Any) -> None:
        chooser = Gtk.FileChooserNative.new(
            field.label, entry.get_toplevel(), Gtk.FileChooserAction.OPEN, None, None
        )
        if chooser.run() == Gtk.ResponseType.ACCEPT:
            entry.set_text(chooser.get_filename() or "")
        chooser.destroy()

    entry.connect("icon-press", browse)
    return control


def _button(field: Field, form: Form, changed: Changed) -> Control:
    widget = Gtk.Button.new_with_mnemonic(field.label)
    widget.connect("clicked", lambda _: changed(None))
    return Control(widget, lambda: None)


def _note(field: Field, form: Form, changed: Changed) -> Control:
    widget = Gtk.Label(xalign=0, wrap=True, wrap_mode=Pango.WrapMode.WORD_CHAR, max_width_chars=30)

    def refresh() -> None:
        if widget.get_label() != (markup := form.shown(field.name)):
            widget.set_markup(markup)

    return Control(widget, refresh)


_MAKERS = {
    Kind.TEXT: _text,
    Kind.CHOICE: _choice,
    Kind.SWITCH: _switch,
    Kind.NUMBER: _number,
    Kind.SLIDER: _number,
    Kind.FILE: _file,
    Kind.BUTTON: _button,
    Kind.NOTE: _note,
}


def control_for(field: Field, form: Form, changed: Changed) -> Control:
    control = _MAKERS[field.kind](field, form, changed)
    control.widget.set_tooltip_text(field.hint or None)
    return control
