"""The area in which the preview is drawn and dragged."""

from __future__ import annotations

from typing import Any, Callable

from .form import Form
from .preview import Frame
from .qt import QtCore, QtGui, QtWidgets

_LEAST_SIZE = (360, 270)
_CHECK_SIDE, _CHECK_COLORS = 8, ("#999999", "#666666")


def _checks() -> Any:
    tile = QtGui.QImage(2, 2, QtGui.QImage.Format.Format_RGB32)
    for at in range(4):
        tile.setPixelColor(at % 2, at // 2, QtGui.QColor(_CHECK_COLORS[at in (1, 2)]))
    return QtGui.QBrush(tile.scaled(2 * _CHECK_SIDE, 2 * _CHECK_SIDE))


class View(QtWidgets.QWidget):
    def __init__(self, form: Form, dragged: Callable[[], None]) -> None:
        super().__init__()
        self._form, self._dragged = form, dragged
        self.frame: Frame | None = None
        self._start = QtCore.QPoint()
        self.setMinimumSize(*_LEAST_SIZE)

    def tick(self) -> None:
        frame = self._form.tick((self.width(), self.height()))
        if frame is not self.frame:
            self.frame = frame
            self.update()

    def paintEvent(self, event: Any) -> None:
        if not (self.frame and self.frame.layers):
            return
        painter, whole = QtGui.QPainter(self), self.frame.layers[0].area
        painter.translate((self.width() - whole.width) // 2, (self.height() - whole.height) // 2)
        painter.setClipRect(*whole)
        painter.fillRect(*whole, _checks())
        for layer in self.frame.layers:
            data, (x, y, width, height) = bytes(layer.data), layer.area
            painter.drawImage(
                x, y, QtGui.QImage(data, width, height, 4 * width, QtGui.QImage.Format.Format_RGBA8888)
            )
        painter.end()

    def mousePressEvent(self, event: Any) -> None:
        self._start = event.pos()
        self._form.start_drag()

    def mouseMoveEvent(self, event: Any) -> None:
        moved = event.pos() - self._start
        self._form.drag(moved.x(), moved.y())
        self._dragged()
