"""The dialogs. They are not modal, so that masks can be painted while they are open."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from . import marks, options
from .options import HINTS, IMAGE_SIZE, TITLES, Options
from .pixels import RefusedError, message_of
from .qt import QtCore, QtGui, QtWidgets
from .sizing import Sizing
from .thumbnail import BOX, Thumbnail

if TYPE_CHECKING:
    from .subject import Subject

_OUTPUTS = {**options.OUTPUTS, "new-document": "New document"}
_PREVIEW_DELAY_MS = 40


def _choice(choices: dict[str, str]) -> Any:
    widget = QtWidgets.QComboBox()
    for key, text in choices.items():
        widget.addItem(text, key)
    return widget


def _number(low: float, high: float, value: float = 0, decimals: int = 0, **properties: object) -> Any:
    widget = QtWidgets.QDoubleSpinBox(decimals=decimals, minimum=low, maximum=high, **properties)
    widget.setValue(value)
    return widget


def _side_by_side(widget: Any, button: Any) -> Any:
    row = QtWidgets.QWidget()
    layout = QtWidgets.QHBoxLayout(row)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(widget, 1)
    layout.addWidget(button)
    row.setFocusProxy(widget)
    return row


def _value_of(widget: Any) -> Any:
    if isinstance(widget, QtWidgets.QComboBox):
        return widget.currentData()
    return widget.property(widget.metaObject().userProperty().name())


def _set_value(widget: Any, value: Any) -> None:
    if isinstance(widget, QtWidgets.QComboBox):
        widget.setCurrentIndex(max(0, widget.findData(value)))
    else:
        widget.setProperty(widget.metaObject().userProperty().name(), value)


def _on_change(widget: Any, slot: Any) -> None:
    names = ("currentIndexChanged", "toggled", "valueChanged", "editingFinished")
    getattr(widget, next(name for name in names if hasattr(widget, name))).connect(lambda *_: slot())


class _Form(QtWidgets.QDialog):
    """The size, and the widgets of other options by the options' names. All but the size is remembered."""

    def __init__(self, action: str, subject: Subject, parent: Any) -> None:
        super().__init__(parent, windowTitle=TITLES[action])
        self._action, self._subject = action, subject
        self._store = QtCore.QSettings("Seamlight", "Krita")
        self.widgets: dict[str, Any] = {}
        self._columns, self._column = QtWidgets.QHBoxLayout(self), QtWidgets.QVBoxLayout()
        self._columns.setSizeConstraint(QtWidgets.QLayout.SizeConstraint.SetFixedSize)
        self._columns.addLayout(self._column)
        self._rows = QtWidgets.QFormLayout()
        self._column.addLayout(self._rows)
        self._sizing = Sizing.of(subject.size("all"), 0, 0, False, False)
        self.sides, self._summary = [_number(0.01, 1e7, decimals=2) for _ in range(2)], QtWidgets.QLabel()
        self._summary.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        for axis, label in enumerate(("&Width:", "&Height:")):
            self._rows.addRow(label, self.sides[axis])
            self.sides[axis].valueChanged.connect(lambda value, axis=axis: self._typed(axis, value))
        self._add("unit", "&Unit:", _choice({"pixels": "pixels", "percent": "percent"}))
        self._add(
            "constrain", "", QtWidgets.QCheckBox("Constrain &proportions", checked=action == IMAGE_SIZE)
        )
        self._rows.addRow("", self._summary)

    def _add(self, name: str, label: str, widget: Any, rows: Any = None, button: Any = None) -> None:
        default = _value_of(widget)
        _set_value(widget, self._store.value(f"{self._action}/{name}", default, type(default)))
        widget.setToolTip(HINTS.get(name, ""))
        self.widgets[name] = widget
        (self._rows if rows is None else rows).addRow(
            label, _side_by_side(widget, button) if button else widget
        )

    def _add_destination(self, rows: Any) -> None:
        self._add("layers", "Appl&y to:", _choice(options.LAYERS), rows)
        self._add("output", "Output:", _choice(_OUTPUTS), rows)

    def _finish(self) -> None:
        standard = QtWidgets.QDialogButtonBox.StandardButton
        buttons = QtWidgets.QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._column.addStretch()
        self._column.addWidget(buttons)
        buttons.button(standard.Ok).setDefault(True)
        for name in ("unit", "constrain", "layers"):
            _on_change(self.widgets[name], self._switched)
        self._switched()
        self.sides[0].setFocus()
        self.sides[0].selectAll()

    def _typed(self, axis: int, value: float) -> None:
        self._sizing.enter(axis, value)
        self._show_size(typed=axis)

    def _switched(self) -> None:
        unit, constrained, layers = (
            _value_of(self.widgets[name]) for name in ("unit", "constrain", "layers")
        )
        try:
            source = self._subject.size(layers)
        except RefusedError as error:
            self._summary.setText(str(error))
            return
        if source != self._sizing.source:
            self._sizing = Sizing.of(source, 0, 0, False, False)
        self._sizing.in_percent, self._sizing.constrained = unit == "percent", constrained
        self._sizing.enter(0, self._sizing.shown(0))
        self._show_size()

    def _show_size(self, typed: int | None = None) -> None:
        for axis, side in enumerate(self.sides):
            if axis != typed:
                side.blockSignals(True)
                side.setDecimals(2 if self._sizing.in_percent else 0)
                side.setValue(self._sizing.shown(axis))
                side.blockSignals(False)
        self._summary.setText(self._sizing.summary(self._subject.pixel_bytes))
        self._changed()

    def _changed(self) -> None:
        """Some option has another value."""

    def _masks(self) -> dict[str, Any]:
        return {}

    def options(self) -> Options:
        values = {name: _value_of(widget) for name, widget in self.widgets.items()}
        del values["unit"], values["constrain"]
        return Options(self._action, self._sizing.size, **values, **self._masks())

    def accept(self) -> None:
        for name, widget in self.widgets.items():
            self._store.setValue(f"{self._action}/{name}", _value_of(widget))
        super().accept()


class ImageSizeDialog(_Form):
    def __init__(self, subject: Subject, parent: Any) -> None:
        super().__init__(IMAGE_SIZE, subject, parent)
        self._add("method", "&Method:", _choice(options.SIZE_METHODS))
        self._add("sharpness", "&Sharpness:", _number(-8, 8, decimals=1, singleStep=0.5))
        self._add("level_contrast", "", QtWidgets.QCheckBox("&Level contrast"))
        self._add_destination(self._rows)
        self._finish()


class ContentAwareDialog(_Form):
    def __init__(self, subject: Subject, parent: Any) -> None:
        super().__init__(options.CONTENT_AWARE, subject, parent)
        self._timer = QtCore.QTimer(self, singleShot=True, interval=_PREVIEW_DELAY_MS)
        self._timer.timeout.connect(self.draw_preview)
        self._thumbnails: dict[object, Thumbnail] = {}
        self.preview = QtWidgets.QLabel(alignment=QtCore.Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self.preview.setTextFormat(QtCore.Qt.TextFormat.PlainText)
        self.preview.setFixedSize(*BOX)
        self._columns.insertWidget(0, self.preview)

        self._add("method", "&Method:", _choice(options.AWARE_METHODS))
        self._add("amount", "Amou&nt:", _number(0, 100, 100, suffix=" %"))
        self._add("protect_people", "", QtWidgets.QCheckBox("Protect peop&le"))
        self._no_model = QtWidgets.QLabel(options.NO_FACE_MODEL)
        self._rows.addRow("", self._no_model)
        self._add("protect_selection", "", QtWidgets.QCheckBox("Protect the select&ion", checked=True))
        self.mask_lists: dict[str, Any] = {}
        self.mask_buttons: dict[str, Any] = {}
        self._add_mask("protect_mask", "Pro&tect:", marks.PROTECT_LAYER)
        self._add_mask("remove_mask", "R&emove:", marks.REMOVE_LAYER)
        self._add_advanced()
        self._reread()
        for name, remembered in subject.remembered_masks().items():
            if name in self.mask_lists:
                self.mask_lists[name].setCurrentIndex(max(0, self.mask_lists[name].findText(str(remembered))))
        for widget in (*self.widgets.values(), *self.mask_lists.values()):
            _on_change(widget, self._changed)
        self._finish()

    def _add_mask(self, name: str, label: str, layer_name: str) -> None:
        button = self.mask_buttons[name] = QtWidgets.QPushButton("Paint", autoDefault=False)
        button.setToolTip("Add a layer, and paint on it in any colour while this dialog stays open")
        button.clicked.connect(lambda _=False: self._make_mask(name, layer_name))
        self.mask_lists[name] = QtWidgets.QComboBox(minimumContentsLength=14)
        self._rows.addRow(label, _side_by_side(self.mask_lists[name], button))

    def _add_advanced(self) -> None:
        panel = QtWidgets.QWidget()
        rows = QtWidgets.QFormLayout(panel)
        rows.setContentsMargins(0, 0, 0, 0)
        self._add_destination(rows)
        self._add("rigidity", "Rigidity:", _number(0, options.MOST_RIGIDITY), rows)
        self._add("energy", "Energy:", _choice(options.ENERGIES), rows)
        self._add("order", "Order:", _choice(options.ORDERS), rows)
        self._add("seam_map", "", QtWidgets.QCheckBox("Add a seam map"), rows)
        for name, title in [("face_model", "Face model"), ("subject_model", "Subject model")]:
            browse = QtWidgets.QPushButton("Choose...", autoDefault=False)
            browse.clicked.connect(lambda _=False, name=name, title=title: self._choose_model(name, title))
            self._add(name, f"{title}:", QtWidgets.QLineEdit(), rows, browse)
        self.advanced = QtWidgets.QToolButton(text="A&dvanced", checkable=True, autoRaise=True)
        self.advanced.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

        def unfold(is_open: bool) -> None:
            panel.setVisible(is_open)
            arrows = QtCore.Qt.ArrowType
            self.advanced.setArrowType(arrows.DownArrow if is_open else arrows.RightArrow)

        self._column.addWidget(self.advanced)
        self._column.addWidget(panel)
        self.advanced.toggled.connect(unfold)
        unfold(False)
        # A remembered choice that changes what happens to the document is never out of sight.
        self.advanced.setChecked(any(self.widgets[name].currentIndex() for name in ("layers", "output")))

    def _choose_model(self, name: str, title: str) -> None:
        field = self.widgets[name]
        path, _ = QtWidgets.QFileDialog.getOpenFileName(self, title, field.text(), "ONNX (*.onnx)")
        field.setText(path or field.text())
        self._changed()

    def _make_mask(self, name: str, layer_name: str) -> None:
        if self._subject.is_open():
            made = self._subject.add_mask_layer(layer_name)
            self._reread()
            _set_value(self.mask_lists[name], made)
            # At once, as the user may close the dialog to paint.
            self._remember_masks()

    def _remember_masks(self) -> None:
        chosen = {name: each.currentText() for name, each in self.mask_lists.items() if each.currentData()}
        self._subject.remember_masks(chosen)

    def _reread(self) -> None:
        """For when the user may have painted, selected, or added layers."""
        choices = self._subject.mask_choices()
        for widget in self.mask_lists.values():
            chosen = widget.currentData()
            widget.clear()
            widget.addItem("None", "")
            for key, (name, _) in choices.items():
                widget.addItem(name, key)
            _set_value(widget, chosen)
        self.widgets["protect_selection"].setEnabled(self._subject.has_selection())
        self._thumbnails.clear()
        self._changed()

    def _masks(self) -> dict[str, Any]:
        choices = self._subject.mask_choices()
        chosen = {name: widget.currentData() for name, widget in self.mask_lists.items()}
        return {name: choices[key][1] for name, key in chosen.items() if key in choices}

    def _changed(self) -> None:
        chosen = self.options()
        self._no_model.setVisible(chosen.protect_people and not chosen.face_model_path)
        for name in ("rigidity", "energy", "order", "seam_map"):
            self.widgets[name].setEnabled(chosen.method == "carve")
        self._timer.start()

    def draw_preview(self) -> None:
        try:
            chosen = self.options()
            key = (chosen.layers, chosen.protect_selection, *map(_value_of, self.mask_lists.values()))
            if key not in self._thumbnails:
                self._thumbnails[key] = self._subject.thumbnail(chosen)
            shown = self._thumbnails[key].render(chosen)
        except Exception as error:
            self.preview.setText(message_of(error))
            return
        data, (width, height) = bytes(shown.data), shown.area.size
        image = QtGui.QImage(data, width, height, 4 * width, QtGui.QImage.Format.Format_RGBA8888)
        self.preview.setPixmap(QtGui.QPixmap.fromImage(image))

    def changeEvent(self, event: Any) -> None:
        if event.type() == QtCore.QEvent.Type.ActivationChange and self.isActiveWindow():
            self._reread()
        super().changeEvent(event)

    def accept(self) -> None:
        self._remember_masks()
        super().accept()

    def done(self, result: int) -> None:
        self._timer.stop()
        super().done(result)
