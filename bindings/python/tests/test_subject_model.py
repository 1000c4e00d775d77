"""The subject model against onnxruntime, and retargeting with both models on the RetargetMe photos."""

import json
import os
import pickle
from collections import Counter
from pathlib import Path

import numpy as np
import onnxruntime
import pytest
import seamlight
from PIL import Image


@pytest.fixture(scope="module")
def corpus():
    return Path(os.environ["SEAMLIGHT_CORPUS"])


def photo(corpus, name):
    return Image.open(corpus / "photos/retargetme" / name).convert("RGB")


def test_the_mask_is_that_of_onnxruntime(corpus):
    path = corpus / "models/u2netp.onnx"
    session, model = (
        onnxruntime.InferenceSession(path),
        pickle.loads(pickle.dumps(seamlight.SubjectModel(path))),
    )
    for name in ["00.jpg", "24.jpg", "78.jpg"]:
        pixels = np.asarray(photo(corpus, name).resize((320, 320)))
        standardised = (pixels / 255 - [0.485, 0.456, 0.406]) / [0.229, 0.224, 0.225]
        inputs = {session.get_inputs()[0].name: standardised.astype("f4").transpose(2, 0, 1)[None]}
        mask = seamlight.subject_mask(pixels, model)
        assert np.abs(mask - session.run(None, inputs)[0][0, 0]).max() < 0.001
    assert np.array_equal(seamlight.subject_mask(pixels, path, threads=3), mask)


def test_the_wrong_model_is_refused_and_loading_keeps_to_the_memory_limit(corpus):
    faces, subjects = corpus / "models/yunet_n_dynamic.onnx", corpus / "models/u2netp.onnx"
    pixels = np.zeros((9, 9), "u1")
    with pytest.raises(seamlight.BadDataError, match="not a U2-Netp subject model"):
        seamlight.retarget(pixels, 5, subject_model=faces)
    with pytest.raises(seamlight.BadDataError, match="not a YuNet face model"):
        seamlight.FaceModel(subjects)
    with pytest.raises(TypeError, match="expected a path, bytes or a SubjectModel"):
        seamlight.subject_mask(pixels, seamlight.FaceModel(faces))
    for find, path in [(seamlight.find_faces, faces), (seamlight.subject_mask, subjects)]:
        with pytest.raises(MemoryError, match=f"{path.name}: .* memory limit is 1000"):
            find(pixels, path, memory_limit=1000)


def sources_of(plan, width, height):
    """The place in the source that each column, and each row, of the result shows."""
    places = np.dstack([*np.meshgrid(np.arange(width), np.arange(height)), np.zeros((height, width))]) + 0.5
    moved = plan.apply(places.astype("f4"), transfer="linear").astype(float)
    return moved[0, :, 0], moved[:, 0, 1]


def fate(sources, box):
    shown, scales = 1, []
    for places, start, length in zip(sources, box[:2], box[2:], strict=True):
        low, high = max(start, places[0]), min(start + length, places[-1])
        shown *= max(0, high - low + 1) / length
        scales.append(np.diff(np.interp([low, high], places, np.arange(len(places))))[0] / (high - low))
    return "cut" if shown < 0.9 else "distorted" if max(scales) > 1.15 * min(scales) else "whole"


def largest_stretch(sources):
    columns, rows = (places[11:-3] - places[3:-11] for places in sources)
    return max(columns.max() / rows.min(), rows.max() / columns.min())


def test_both_models_keep_the_subjects_by_the_mildest_step(corpus):
    models = {
        "subject_model": seamlight.SubjectModel(corpus / "models/u2netp.onnx"),
        "face_model": seamlight.FaceModel(corpus / "models/yunet_n_dynamic.onnx"),
    }
    labels, half, most = json.loads((corpus / "retargetme-subjects.json").read_bytes()), Counter(), Counter()
    for name, boxes in labels.items():
        image = photo(corpus, name)
        plan = seamlight.plan_retarget([image], image.width // 2, threads=0, **models)
        sources = sources_of(plan, *image.size)
        half.update(fate(sources, box) for box in boxes)
        # With other options, the previous plan lends only what it saw.
        plan = seamlight.plan_retarget([image], image.width * 3 // 4, previous=plan, max_crop=0.9, **models)
        # The filter blurs the places, so a stretch is measured only to within a few hundredths.
        most.update(
            [plan.mix.step, "stretched" if largest_stretch(sources_of(plan, *image.size)) > 1.53 else "even"]
        )
    print(f"half the width: {half}; three quarters: {most}")
    assert half["distorted"] <= 5 and half["distorted"] + half["cut"] <= 20
    assert most["crop"] >= 0.6 * len(labels) and most["stretched"] <= len(labels) / 7
