"""The dialogs, which remember their last values."""

from __future__ import annotations

from typing import Any

from PyQt5.QtCore import QSettings
from PyQt5.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QLabel,
)

from . import document
from .actions import AWARE_METHODS, SIZE_METHODS
from .sizing import Size, Sizing


class _Form(QDialog):
    def __init__(
        self, source: Any, parent: Any, title: str, methods: dict[str, str], constrained: bool
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.rows, self._pixel_bytes = QFormLayout(self), document.pixel_bytes(source)
        self.sizing = Sizing.of(document.size_of(source), 0, 0, False, constrained)
        self._sides, self._summary = [QDoubleSpinBox(), QDoubleSpinBox()], QLabel()
        self._unit, self._constrain, self.method = (
            QComboBox(),
            QCheckBox("Constrain &proportions"),
            QComboBox(),
        )
        self._unit.addItems(["pixels", "percent"])
        self._constrain.setChecked(constrained)
        for key, text in methods.items():
            self.method.addItem(text, key)
        for axis, label in enumerate(("&Width:", "&Height:")):
            self._sides[axis].setRange(0.01, 1e6)
            self._sides[axis].valueChanged.connect(lambda value, axis=axis: self._typed(axis, value))
            self.rows.addRow(label, self._sides[axis])
        for label, widget in (
            ("&Unit:", self._unit),
            ("", self._constrain),
            ("", self._summary),
            ("&Method:", self.method),
        ):
            self.rows.addRow(label, widget)
        self._unit.currentIndexChanged.connect(self._switched)
        self._constrain.toggled.connect(self._switched)
        self._show(None)

    def _typed(self, axis: int, value: float) -> None:
        self.sizing.enter(axis, value)
        self._show(axis)

    def _switched(self) -> None:
        self.sizing.in_percent, self.sizing.constrained = (
            self._unit.currentIndex() == 1,
            self._constrain.isChecked(),
        )
        self.sizing.enter(0, self.sizing.shown(0))
        self._show(None)

    def _show(self, typed: int | None) -> None:
        for axis, side in enumerate(self._sides):
            if axis != typed:
                side.blockSignals(True)
                side.setDecimals(2 if self.sizing.in_percent else 0)
                side.setValue(self.sizing.shown(axis))
                side.blockSignals(False)
        self._summary.setText(self.sizing.summary(self._pixel_bytes))

    def ask(self, *remembered: Any) -> bool:
        self.rows.addRow(QLabel("The result opens as a new document."))
        buttons = QDialogButtonBox(
            QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel
        )
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.rows.addRow(buttons)
        store, key = QSettings("Seamlight", "Krita"), self.windowTitle()
        names = {QComboBox: "currentIndex", QCheckBox: "checked", QDoubleSpinBox: "value"}
        widgets = [
            (f"{key}/{index}", widget, names[type(widget)])
            for index, widget in enumerate((self._unit, self._constrain, self.method, *remembered))
        ]
        for name, widget, field in widgets:
            widget.setProperty(field, store.value(name, widget.property(field), type(widget.property(field))))
        self._sides[0].selectAll()
        if not self.exec():
            return False
        for name, widget, field in widgets:
            store.setValue(name, widget.property(field))
        return True


def ask_image_size(source: Any, parent: Any) -> tuple[Size, str, float, bool] | None:
    form = _Form(source, parent, "Image Size", SIZE_METHODS, constrained=True)
    sharpness, level = QDoubleSpinBox(), QCheckBox("&Level contrast")
    sharpness.setRange(-8, 8)
    sharpness.setSingleStep(0.5)
    sharpness.setToolTip("0 is off, and negative values soften")
    form.rows.addRow("&Sharpness:", sharpness)
    form.rows.addRow("", level)
    return (
        (form.sizing.size, form.method.currentData(), sharpness.value(), level.isChecked())
        if form.ask(sharpness, level)
        else None
    )


def ask_content_aware(source: Any, parent: Any) -> tuple[Size, str, bool] | None:
    form = _Form(source, parent, "Content-Aware Scale", AWARE_METHODS, constrained=False)
    protect = QCheckBox("Protect the se&lection")
    protect.setChecked(True)
    protect.setEnabled(source.selection() is not None)
    form.rows.addRow("", protect)
    return (form.sizing.size, form.method.currentData(), protect.isChecked()) if form.ask(protect) else None
