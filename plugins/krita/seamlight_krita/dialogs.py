"""The dialogs. They are not modal, so that masks can be painted while they are open."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial
from typing import Any

from . import settings
from .controls import control_for, label_of, side_by_side
from .fields import Field, Kind
from .form import LARGEST_AT_FIRST, LIVE_NOTES, SCREEN_SHARE, TICK_MS, Form, Subject
from .options import TITLES, without_size
from .qt import QtCore, QtWidgets
from .view import View

_SETTINGS_LETTERS = 52


class Dialog(QtWidgets.QDialog):
    def __init__(self, action: str, subject: Subject, parent: Any) -> None:
        super().__init__(parent, windowTitle=TITLES[action], sizeGripEnabled=True)
        self.form = form = Form(action, subject, without_size(action, settings.recall(action)))
        self._is_updating = True
        # A field is not rewritten while the user types in it.
        self._edited = ""
        self.controls = {
            field.name: control_for(field, form, partial(self._changed, field))
            for field in form.layout.fields
        }
        self.view = View(form, self._refresh)
        standard = QtWidgets.QDialogButtonBox.StandardButton
        buttons = QtWidgets.QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        grid = QtWidgets.QGridLayout(self)
        grid.addWidget(self._settings_column(), 0, 1)
        grid.addLayout(self._preview_column(), 0, 0, 2, 1)
        grid.addWidget(buttons, 1, 1)
        grid.setColumnStretch(0, 1)
        self._ok = buttons.button(standard.Ok)
        self._ok.setDefault(True)
        screen = QtWidgets.QApplication.primaryScreen().availableSize() * SCREEN_SHARE
        self.resize(screen.boundedTo(QtCore.QSize(*LARGEST_AT_FIRST)))
        self._refresh()
        first = self.controls[form.layout.main[0].name].widget
        first.setFocus(QtCore.Qt.FocusReason.TabFocusReason)
        getattr(first, "selectAll", bool)()
        self._timer = QtCore.QTimer(self, singleShot=True, interval=TICK_MS)
        self._timer.timeout.connect(self._tick)

    def _rows(self, fields: Iterable[Field]) -> Any:
        panel = QtWidgets.QWidget()
        rows = QtWidgets.QFormLayout(panel)
        rows.setContentsMargins(0, 0, 0, 0)
        for field in fields:
            widget = self.controls[field.name].widget
            if field.button:
                widget = side_by_side(widget, self.controls[field.button.name].widget)
            rows.addRow(f"{label_of(field)}:" if field.label and field.kind != Kind.SWITCH else "", widget)
        return panel

    def _settings_column(self) -> Any:
        layout, panel = self.form.layout, QtWidgets.QWidget()
        column = QtWidgets.QVBoxLayout(panel)
        column.addWidget(self._rows(layout.main))
        if layout.advanced:
            rows, arrows = self._rows(layout.advanced), QtCore.Qt.ArrowType
            button = QtWidgets.QToolButton(text="A&dvanced", checkable=True, autoRaise=True)
            button.setToolButtonStyle(QtCore.Qt.ToolButtonStyle.ToolButtonTextBesideIcon)

            def unfold(is_open: bool) -> None:
                rows.setVisible(is_open)
                button.setArrowType(arrows.DownArrow if is_open else arrows.RightArrow)

            column.addWidget(button)
            column.addWidget(rows)
            button.toggled.connect(unfold)
            unfold(False)
            button.setChecked(self.form.starts_unfolded)
        column.addStretch()
        scrolled = QtWidgets.QScrollArea(widgetResizable=True, frameShape=QtWidgets.QFrame.Shape.NoFrame)
        scrolled.setWidget(panel)
        scrolled.setFixedWidth(_SETTINGS_LETTERS * self.fontMetrics().horizontalAdvance("n"))
        return scrolled

    def _preview_column(self) -> Any:
        column, row = QtWidgets.QVBoxLayout(), QtWidgets.QHBoxLayout()
        for field in self.form.layout.view:
            row.addWidget(self.controls[field.name].widget)
        row.addStretch()
        column.addWidget(self.view, 1)
        column.addLayout(row)
        for field in self.form.layout.notes:
            column.addWidget(self.controls[field.name].widget)
        return column

    def _changed(self, field: Field, value: Any) -> None:
        if self._is_updating:
            return
        self._edited = field.name
        if field.kind == Kind.BUTTON:
            self.form.press(field.name)
        else:
            self.form.set(field.name, value)
        self._refresh()

    def _refresh(self) -> None:
        self._is_updating, disabled = True, self.form.disabled()
        for name, control in self.controls.items():
            control.widget.setEnabled(name not in disabled)
            if name != self._edited:
                control.refresh()
        self._ok.setEnabled(not self.form.objection)
        self._is_updating = False

    def _tick(self) -> None:
        if self._edited and not self.controls[self._edited].widget.hasFocus():
            self._edited = ""
            self._refresh()
        self.view.tick()
        for name in LIVE_NOTES:
            self.controls[name].refresh()
        # Not before, as Krita handles events while it draws the picture.
        if self.isVisible():
            self._timer.start()

    def showEvent(self, event: Any) -> None:
        self._timer.start()
        super().showEvent(event)

    def changeEvent(self, event: Any) -> None:
        if event.type() == QtCore.QEvent.Type.ActivationChange and self.isActiveWindow():
            self.form.look_again()
            self._refresh()
        super().changeEvent(event)

    def done(self, result: int) -> None:
        self._timer.stop()
        self.form.close()
        if result:
            settings.remember(self.form.action, self.form.values)
        super().done(result)
