import os
import pickle
from pathlib import Path

import numpy as np
import pytest
import seamlight
from PIL import Image, ImageOps

# Busy on the left, so that a crop or a seam left to itself spares that side. Red tells each pixel's column.
SCENE = np.full((60, 120, 3), 100, np.uint8)
SCENE[:, :60, 1:] = np.random.default_rng(1).integers(0, 256, (60, 60, 2))
SCENE[..., 0] = np.arange(120)
RIGHT = np.arange(12)[None] >= 9


@pytest.mark.parametrize(
    "hints",
    [
        {"subjects": [(90, 10, 28, 40)]},
        {"subjects": np.array([[90, 10, 28, 40]])},
        {"subjects": [(0, 10, 28, 40, 0), seamlight.Subject(90, 10, 28, 40, weight=3, face=True)]},
        {"importance": RIGHT},
        {"importance": RIGHT.astype(float)},
        {"importance": Image.fromarray(RIGHT).convert("RGB")},
    ],
)
def test_hints_steer_every_content_aware_function(hints):
    def kept(result):
        return np.count_nonzero(result[30, :, 0] >= 90)

    assert kept(seamlight.retarget(SCENE, 40, method="crop")) == 0
    assert kept(seamlight.retarget(SCENE, 40, method="crop", **hints)) >= 28
    unhinted = seamlight.carve(SCENE, 60, auto_protect=True)
    assert kept(seamlight.carve(SCENE, 60, **hints)) > kept(unhinted)
    assert np.array_equal(seamlight.carve(SCENE, 60, auto_protect=False, **hints), seamlight.carve(SCENE, 60))
    order = seamlight.SeamOrder.compute([SCENE], 60, **hints)
    assert np.array_equal(order.apply(SCENE, 60), seamlight.carve(SCENE, 60, **hints))
    assert seamlight.importance_map(SCENE, **hints)[30, 105] > seamlight.importance_map(SCENE)[30, 105] + 0.2


def test_erasing_takes_the_direction_that_is_asked_for():
    remove = np.zeros((60, 120), bool)
    remove[20:26, 80:84] = True
    assert seamlight.erase(SCENE, remove=remove, direction="width").shape == (60, 116, 3)
    assert seamlight.erase(SCENE, remove=remove, direction="height").shape == (54, 120, 3)


def test_straight_lines_reach_the_library():
    rows, columns = np.mgrid[:120, :240]
    image = np.random.default_rng(1).integers(100, 110, (120, 240)).astype(np.uint8)
    image[:, 120:] = 105
    image[np.abs(rows - 10 - 0.4 * columns) < 1] = 255

    def bend(**options):
        y, x = np.nonzero(seamlight.carve(image, 160, **options) > 200)
        return np.abs(np.polyval(np.polyfit(x, y, 1), x) - y).max()

    assert bend(straight_lines=True) < bend() / 2


def test_a_subject_is_a_rectangle_that_keeps_its_attributes():
    subject = pickle.loads(pickle.dumps(seamlight.Subject(1, 2, 3, 4, weight=5, face=True)))
    assert subject == (1, 2, 3, 4) and (subject.width, subject.weight, subject.face) == (3, 5, True)


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (ValueError, "a list of", lambda: seamlight.retarget(SCENE, 9, subjects=(1, 2, 3, 4))),
        (ValueError, "width", lambda: seamlight.retarget(SCENE, 9, subjects=[(1, 2, -3, 4)])),
        (ValueError, "importance: .* 3 channels", lambda: seamlight.retarget(SCENE, 9, importance=SCENE)),
        (TypeError, "subjects", lambda: seamlight.resize(SCENE, 9, subjects=[])),
        (OSError, "missing.onnx", lambda: seamlight.find_faces(SCENE, "missing.onnx")),
        (seamlight.BadDataError, "model", lambda: seamlight.find_faces(SCENE, Path(__file__))),
        (seamlight.BadDataError, "model", lambda: seamlight.retarget(SCENE, 9, face_model=b"text")),
    ],
)
def test_errors_name_the_cause(error, words, call):
    with pytest.raises(error, match=words):
        call()


def test_the_mix_says_what_happened_and_the_crop_can_be_limited_placed_and_held():
    def plan(width=40, **settings):
        return seamlight.plan_retarget([SCENE], width, **settings)

    fits, placed = plan(subjects=[(90, 10, 28, 40)]), plan(subjects=[(90, 10, 28, 40)], focus=(0, 0))
    assert (fits.mix.step, fits.mix.subjects, fits.mix.subjects_harmed) == ("crop", 1, 0)
    assert (placed.mix.crop[0], placed.mix.subjects_cut, placed.mix.subjects_harmed) == (0, 1, 1)
    assert plan(max_crop=0).mix.crop == (0, 0, 120, 60) and plan(max_crop=0.3, focus=(0, 0)).mix.crop[2] == 84
    # A subject that both would hold does not draw the crop away from where it was.
    right = plan(subjects=[(80, 10, 35, 40)])
    assert abs(plan(subjects=[(85, 10, 5, 5)], previous=right).mix.crop[0] - right.mix.crop[0]) <= 1
    with pytest.warns(seamlight.MaskWarning, match="7200 marked ones are left"):
        seamlight.retarget(SCENE, 60, method="warp", remove=np.ones((60, 120), bool))
    for error, settings in [
        (TypeError, {"previous": 1}),
        (ValueError, {"focus": 1}),
        (ValueError, {"max_crop": 2}),
    ]:
        with pytest.raises(error, match=next(iter(settings))):
            plan(**settings)


@pytest.fixture
def model():
    return Path(os.environ["SEAMLIGHT_CORPUS"], "models/yunet_n_dynamic.onnx")


@pytest.fixture
def photo(model):
    return Image.open(next(model.parents[1].glob("photos/retargetme/00*"))).convert("RGB")


def test_faces_are_found_with_a_model_given_in_any_way(model, photo, monkeypatch):
    faces = seamlight.find_faces(photo, model)
    assert faces and all(face.face and 0.7 <= face.score <= 1 for face in faces)
    loaded = pickle.loads(pickle.dumps(seamlight.FaceModel(str(model))))
    assert (
        faces
        == seamlight.find_faces(np.asarray(photo), loaded)
        == seamlight.find_faces(photo, model.read_bytes())
    )
    assert faces == seamlight.find_faces(np.asarray(photo)[..., ::-1], loaded, layout="bgr")
    assert seamlight.find_faces(SCENE, loaded) == []
    by_model = seamlight.plan_retarget([photo], photo.width // 3, face_model=loaded)
    assert by_model.mix.crop == pytest.approx(
        seamlight.plan_retarget([photo], photo.width // 3, subjects=faces).mix.crop
    )

    monkeypatch.setenv("SEAMLIGHT_FACE_MODEL", str(model))
    assert seamlight.find_faces(photo) == faces
    monkeypatch.delenv("SEAMLIGHT_FACE_MODEL")
    with pytest.raises(ValueError, match="SEAMLIGHT_FACE_MODEL"):
        seamlight.find_faces(photo)


@pytest.mark.parametrize("orientation", range(2, 9))
def test_faces_are_found_in_a_photo_that_is_stored_sideways(model, photo, orientation):
    def tagged(image, value):
        image.getexif()[0x0112] = value
        return image

    def cut(image, face):
        return image.crop(
            [round(edge) for edge in (face.x, face.y, face.x + face.width, face.y + face.height)]
        )

    stored = tagged(
        ImageOps.exif_transpose(tagged(photo.copy(), {6: 8, 8: 6}.get(orientation, orientation))), orientation
    )
    face, upright_face = seamlight.find_faces(stored, model)[0], seamlight.find_faces(photo, model)[0]
    assert np.array_equal(
        ImageOps.exif_transpose(tagged(cut(stored, face), orientation)), cut(photo, upright_face)
    )
    x, y = int(face.x + face.width / 2), int(face.y + face.height / 2)
    assert seamlight.importance_map(stored, face_model=model)[y, x] > 0.9
