"""Makes, reads and compares Krita documents for the checks, with none of the plug-in's pixel code."""

import time
import zipfile

from checking import BLOCK, FOLDER, HEIGHT, WIDTH, difference
from krita import InfoObject, Krita, Selection
from seamlight_krita import extension
from seamlight_krita.options import CONTENT_AWARE, Options
from seamlight_krita.qt import QtWidgets

# Krita deletes a document when the object that opened it goes, even under a view.
_kept = []


def load(name="in", selected=False, kind="png"):
    document = Krita.instance().openDocument(str(FOLDER / f"{name}.{kind}"))
    _kept.append(document)
    if selected:
        select(document, BLOCK)
    document.waitForDone()
    return document


def create(width, height, model="RGBA", depth="U8", profile="sRGB-elle-V2-srgbtrc.icc"):
    _kept.append(Krita.instance().createDocument(width, height, "made", model, depth, profile, 72))
    return _kept[-1]


def show(document):
    Krita.instance().activeWindow().addView(document)
    settle(document)
    return document


def settle(document):
    QtWidgets.QApplication.processEvents()
    document.waitForDone()


def wait_until(is_done):
    """Krita draws shapes, and dialogs their previews, from timers."""
    deadline = time.monotonic() + 90
    while not is_done():
        assert time.monotonic() < deadline, "waited in vain"
        QtWidgets.QApplication.processEvents()
        time.sleep(0.02)


def redraw(document):
    document.refreshProjection()
    settle(document)
    # Krita draws a fill layer that is made or opened from a timer of 0.1 s, which it may start a second time.
    if any(node.type() == "filllayer" for node in nodes_in(document.rootNode())):
        for _ in range(2):
            time.sleep(0.12)
            settle(document)


def selection_of(area):
    selection = Selection()
    selection.select(*area, 255)
    return selection


def select(document, area):
    document.setSelection(selection_of(area))


def size(document):
    return document.width(), document.height()


def bounds(node):
    return node.bounds().getRect()


def pixels(document, node=None, area=None):
    return (node or document).pixelData(*(area or (0, 0, *size(document)))).data()


def base_of(document):
    return next(node for node in document.topLevelNodes() if node.type() == "paintlayer")


def add(document, node, parent=None):
    (parent or document.rootNode()).addChildNode(node, None)
    return node


def painted(document, name, area, color, parent=None):
    """`color` is blue, green, red and alpha."""
    layer = add(document, document.createNode(name, "paintlayer"), parent)
    layer.setPixelData(bytes(color) * (area[2] * area[3]), *area)
    redraw(document)
    return layer


def with_shape(document, name):
    """A vector layer with a red box of 12x20 pixels at 10,6. The document must be the one that shows."""
    layer = add(document, document.createVectorLayer(name))
    width, height = (side * 72 / document.xRes() for side in size(document))
    (shape,) = layer.addShapesFromSvg(
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" '
        f'viewBox="0 0 {WIDTH} {HEIGHT}"><rect x="10" y="6" width="12" height="20" fill="red"/></svg>'
    )
    shape.update()
    return layer


def with_moving_mask():
    """The picture, under a layer that a transform mask moves. A script can set that only in a file."""
    document = load()
    layer = painted(document, "moved", (30, 0, 10, 10), (0, 128, 255, 255))
    add(document, document.createTransformMask("transform"), layer)
    document.setBatchmode(True)
    assert document.saveAs(str(FOLDER / "still.kra"))
    with zipfile.ZipFile(FOLDER / "still.kra") as still, zipfile.ZipFile(FOLDER / "moved.kra", "w") as moved:
        for name in still.namelist():
            data = still.read(name)
            if name.endswith(".transformconfig"):
                data = data.replace(b'm31="0"', b'm31="30"').replace(b'm32="0"', b'm32="20"')
            moved.writestr(name, data)
    document = load("moved", kind="kra")
    redraw(document)
    assert pixels(document, area=(65, 25, 1, 1)) == bytes((0, 128, 255, 255))
    return document


def act(document, job, active=None):
    """Returns the warning."""
    result, warning = extension.run(document, job, active=active)
    assert result is document
    settle(document)
    return warning


def carve(document, size=(60, 64), method="carve", active=None, **options):
    act(document, Options(CONTENT_AWARE, size, method, **options), active)
    return document


def assert_matches(document, name, tolerance=0, node=None, at=(0, 0)):
    expected = load(name)
    area = (*at, *size(expected))
    assert node or size(document) == size(expected), (name, size(document))
    error = difference(pixels(document, node or base_of(document), area), pixels(expected))
    assert error <= tolerance, (name, error)


def nodes_in(node):
    for child in node.childNodes():
        if child.type():
            yield child
            yield from nodes_in(child)


def fingerprint(document):
    """All that a user could tell about the document, by name."""
    settle(document)
    selection, around = document.selection(), (-20, -20, 180, 120)
    found = {
        "size": size(document),
        "resolution": round(document.xRes(), 3),
        "guides": [
            [round(at, 3) for at in each] for each in (document.verticalGuides(), document.horizontalGuides())
        ],
        "selection": selection and selection.pixelData(*around).data(),
        "shown": pixels(document),
        "order": [
            (node.name(), node.type(), node.parentNode().name()) for node in nodes_in(document.rootNode())
        ],
    }
    for node in nodes_in(document.rootNode()):
        found[f"node {node.name()}"] = (
            (node.visible(), node.locked(), node.opacity(), node.blendingMode(), node.alphaLocked()),
            node.uniqueId().toString(),
            node.type() != "vectorlayer" and pixels(document, node, around),
        )
    return found


def assert_same(document, before):
    after = fingerprint(document)
    changed = [key for key in {*before, *after} if before.get(key) != after.get(key)]
    assert not changed, changed


def untidy():
    """The picture, under one of each kind of node that can follow it."""
    document = show(load())
    base_of(document).setName("base")
    base_of(document).setLocked(True)
    group = add(document, document.createGroupLayer("group"))
    masked = painted(document, "masked", (30, 10, 40, 30), (40, 40, 200, 160), group)
    masked.setBlendingMode("multiply")
    masked.setAlphaLocked(True)
    invert = Krita.instance().filter("invert")
    add(document, document.createFilterMask("filter mask", invert, selection_of((35, 15, 20, 10))), masked)
    # From the menu, as a transparency mask that a script makes has no pixels.
    settle(document)
    document.setActiveNode(group)
    wait_until(lambda: document.activeNode().name() == "group")
    Krita.instance().action("add_new_transparency_mask").trigger()
    wait_until(lambda: group.childNodes()[-1].type() == "transparencymask")
    assert group.childNodes()[-1].setPixelData(bytes(20 * HEIGHT), 60, 0, 20, HEIGHT) is not False
    add(document, document.createFilterLayer("filter layer", invert, selection_of((70, 0, 26, 20))))
    color = InfoObject()
    color.setProperty("color", "#3050ff")
    add(document, document.createFillLayer("fill", "color", color, selection_of((60, 44, 20, 12))))
    overhanging = painted(document, "overhanging", (-10, 40, 40, 40), (0, 255, 255, 255))
    overhanging.setOpacity(200)
    add(document, document.createTransformMask("transform"), overhanging)
    painted(document, "hidden", (40, 20, 9, 9), (1, 2, 3, 255)).setVisible(False)
    add(document, document.createNode("empty", "paintlayer"))
    with_shape(document, "vector").setVisible(False)
    document.setVerticalGuides([48])
    document.setHorizontalGuides([32])
    select(document, BLOCK)
    redraw(document)
    return document
