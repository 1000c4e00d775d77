"""The Qt widget for each kind of field."""

from __future__ import annotations

from typing import Any, Callable, NamedTuple

from .fields import Field, Kind
from .form import Form
from .qt import QtCore, QtWidgets

Changed = Callable[[Any], None]

_NOTE_LETTERS = 36


class Control(NamedTuple):
    widget: Any
    # Brings the widget up to the form. It may report a change while it does.
    refresh: Callable[[], object]


def label_of(field: Field) -> str:
    return field.label.replace("_", "&")


def side_by_side(first: Any, *others: Any) -> Any:
    """The first takes the spare room, and the focus."""
    row = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    for widget in (first, *others):
        layout.addWidget(widget, int(widget is first))
    row.setFocusProxy(first)
    return row


class _SteppingLine(QtWidgets.QLineEdit):
    def __init__(self, stepped: Callable[[int], str]) -> None:
        super().__init__()
        self._stepped = stepped

    def keyPressEvent(self, event: Any) -> None:
        keys = QtCore.Qt.Key
        steps = {keys.Key_Up: 1, keys.Key_Down: -1, keys.Key_PageUp: 10, keys.Key_PageDown: -10}.get(
            event.key()
        )
        if steps:
            self.setText(self._stepped(steps))
        else:
            super().keyPressEvent(event)


def _text(field: Field, form: Form, changed: Changed) -> Control:
    if field.choices:
        widget = QtWidgets.QComboBox(editable=True, insertPolicy=QtWidgets.QComboBox.InsertPolicy.NoInsert)
        widget.addItems(field.choices.values())
        # Completing 1:1 or 16:9 would get in the way of typing 1:2 or 16:10.
        widget.setCompleter(None)
        line = widget.lineEdit()
    else:
        widget = line = _SteppingLine(lambda steps: form.stepped(field.name, steps))
    line.textChanged.connect(changed)

    def refresh() -> None:
        if line.text() != form.shown(field.name):
            line.setText(form.shown(field.name))

    return Control(widget, refresh)


def _choice(field: Field, form: Form, changed: Changed) -> Control:
    widget = QtWidgets.QComboBox(minimumContentsLength=14)
    widget.setSizeAdjustPolicy(QtWidgets.QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.currentIndexChanged.connect(lambda _: changed(widget.currentData()))
    listed: dict[str, str] = {}

    def refresh() -> None:
        nonlocal listed
        if listed != form.choices(field):
            listed = form.choices(field)
            widget.clear()
            for key, text in listed.items():
                widget.addItem(text, key)
        widget.setCurrentIndex(widget.findData(form.shown(field.name)))

    return Control(widget, refresh)


def _switch(field: Field, form: Form, changed: Changed) -> Control:
    widget = QtWidgets.QCheckBox(label_of(field))
    widget.toggled.connect(changed)
    return Control(widget, lambda: widget.setChecked(form.shown(field.name)))


def _slider(field: Field, form: Form, changed: Changed) -> Control:
    low, high, step = field.limits
    widget = QtWidgets.QSlider(QtCore.Qt.Orientation.Horizontal)
    widget.setRange(round(low / step), round(high / step))
    widget.valueChanged.connect(lambda steps: changed(float(steps * step)))
    return Control(widget, lambda: widget.setValue(round(min(form.shown(field.name), high) / step)))


def _number(field: Field, form: Form, changed: Changed) -> Control:
    low, high, step = field.limits
    spin = QtWidgets.QDoubleSpinBox(decimals=int(step < 1), minimum=low, maximum=high, singleStep=step)
    spin.valueChanged.connect(changed)
    slider = _slider(field, form, spin.setValue).widget
    slider.setFocusPolicy(QtCore.Qt.FocusPolicy.NoFocus)
    spin.valueChanged.connect(lambda value: slider.setValue(round(value / step)))
    widget = side_by_side(slider, spin)
    widget.setFocusProxy(spin)
    return Control(widget, lambda: spin.setValue(form.shown(field.name)))


def _file(field: Field, form: Form, changed: Changed) -> Control:
    line, refresh = _text(field, form, changed)
    button = QtWidgets.QPushButton("Choose...", autoDefault=False)

    def browse() -> None:
        path, _ = QtWidgets.QFileDialog.getOpenFileName(line, field.label, line.text(), "ONNX (*.onnx)")
        line.setText(path or line.text())

    button.clicked.connect(lambda _=False: browse())
    return Control(side_by_side(line, button), refresh)


def _button(field: Field, form: Form, changed: Changed) -> Control:
    widget = QtWidgets.QPushButton(label_of(field), autoDefault=False)
    widget.clicked.connect(lambda _=False: changed(None))
    return Control(widget, lambda: None)


def _note(field: Field, form: Form, changed: Changed) -> Control:
    widget = QtWidgets.QLabel(wordWrap=True, openExternalLinks=True, textFormat=QtCore.Qt.TextFormat.RichText)
    widget.setMinimumWidth(_NOTE_LETTERS * widget.fontMetrics().horizontalAdvance("n"))
    return Control(widget, lambda: widget.setText(form.shown(field.name).replace("\n", "<br>")))


_MAKERS = {
    Kind.TEXT: _text,
    Kind.CHOICE: _choice,
    Kind.SWITCH: _switch,
    Kind.NUMBER: _number,
    Kind.SLIDER: _slider,
    Kind.FILE: _file,
    Kind.BUTTON: _button,
    Kind.NOTE: _note,
}


def control_for(field: Field, form: Form, changed: Changed) -> Control:
    control = _MAKERS[field.kind](field, form, changed)
    control.widget.setToolTip(field.hint)
    return control
