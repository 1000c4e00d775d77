"""Makes one press of Undo or Redo pass all the steps that an action took.

Krita gives a plug-in no way to group its steps. So an action's first step adds an empty layer as a marker,
and its last step removes it. Undo and Redo go on for as long as the document holds a marker.
"""

from __future__ import annotations

from typing import Any, List, NamedTuple, Tuple

from krita import Krita

from .nodes import identity

# The vertical ones, and the horizontal ones.
Guides = Tuple[List[float], List[float]]

_UNDO, _REDO = "edit_undo", "edit_redo"
_WATCHED = "seamlight-watches"


class _Run(NamedTuple):
    steps: int
    # For Undo and for Redo, if the action moved any: guides are no part of Krita's history.
    guides: dict[str, Guides]


# By the identity of their markers.
_runs: dict[str, _Run] = {}
_is_going_on = False


def guides_of(document: Any) -> Guides:
    return list(document.verticalGuides()), list(document.horizontalGuides())


def put_guides(document: Any, guides: Guides) -> None:
    if guides != guides_of(document):
        document.setVerticalGuides(guides[0])
        document.setHorizontalGuides(guides[1])


def new_marker(document: Any) -> Any:
    marker = document.createNode("Seamlight, half done: undo or redo", "paintlayer")
    marker.setVisible(False)
    return marker


def join(marker: Any, steps: int, before: Guides, after: Guides) -> None:
    """Makes one step of those, at most `steps`, during which the document held this marker."""
    _runs[identity(marker)] = _Run(steps, {} if before == after else {_UNDO: before, _REDO: after})
    # Each window has actions of its own.
    for name in (_UNDO, _REDO):
        action = Krita.instance().action(name)
        if action is not None and not action.property(_WATCHED):
            action.setProperty(_WATCHED, True)
            action.triggered.connect(lambda _=False, name=name: _go_on(name))


def _run_under_way(document: Any) -> _Run | None:
    document.waitForDone()
    return next((_runs[key] for key in map(identity, document.topLevelNodes()) if key in _runs), None)


def _go_on(name: str) -> None:
    global _is_going_on
    document = None if _is_going_on else Krita.instance().activeDocument()
    run = _run_under_way(document) if document and _runs else None
    if not run:
        return
    _is_going_on = True
    try:
        # The bound is for a history that has lost its oldest steps.
        for _ in range(run.steps):
            Krita.instance().action(name).trigger()
            if _run_under_way(document) is not run:
                if run.guides:
                    put_guides(document, run.guides[name])
                break
    finally:
        _is_going_on = False
