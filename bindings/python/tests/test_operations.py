import os
import pickle
import tracemalloc
from pathlib import Path

import numpy as np
import pytest
import seamlight
from PIL import Image


def noise(*shape, dtype=np.uint8):
    return np.random.default_rng(1).integers(0, 256, shape).astype(dtype)


def test_the_bytes_are_those_of_the_c_example():
    source = (np.arange(32 * 48 * 3) ** 2 // 7).astype(np.uint8).reshape(32, 48, 3)
    result = seamlight.downscale(seamlight.carve(source, width=36), width=9, sharpness=1.5)
    assert result.tobytes().hex() == Path(os.environ["SEAMLIGHT_C_BYTES"]).read_text(encoding="utf-8")


def test_a_missing_side_stays_when_carving_and_follows_when_scaling():
    image = noise(40, 60, 3)
    assert seamlight.carve(image, width=30).shape == seamlight.retarget(image, width=30).shape == (40, 30, 3)
    assert (
        seamlight.downscale(image, width=30).shape == seamlight.resize(image, height=20).shape == (20, 30, 3)
    )
    assert seamlight.downscale(noise(4, 2000), width=100).shape == (1, 100)


@pytest.mark.parametrize(
    "view",
    [
        lambda a: a[::-2, ::3],
        lambda a: a.transpose(1, 0, 2),
        lambda a: a[..., ::-1],
        lambda a: a[..., 1],
        lambda a: a[:1, :, :2],
        np.asfortranarray,
    ],
)
def test_any_strides_work_without_a_copy(view):
    strided = view(noise(600, 900, 3))
    tracemalloc.start()
    result = seamlight.resize(strided, 9, 7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 100_000 and np.array_equal(result, seamlight.resize(strided.copy(), 9, 7))


def test_other_arrays_are_converted_and_come_back_as_they_were():
    values = noise(8, 8) / 255
    assert np.allclose(
        seamlight.downscale(values, 4, transfer="linear"), values.reshape(4, 2, 4, 2).mean(axis=(1, 3))
    )
    assert seamlight.downscale(values, 4).dtype == np.float64
    assert np.array_equal(
        seamlight.downscale(noise(8, 8, dtype=">u2"), 4), seamlight.downscale(noise(8, 8, dtype="u2"), 4)
    )
    assert (seamlight.carve(np.broadcast_to(np.uint8(7), (5, 9, 3)), 4) == 7).all()
    assert (
        seamlight.downscale(np.array([[0, 255]], "u1"), 1, curves=[np.linspace(0, 1, 999) ** 2]).item() == 180
    )


@pytest.mark.parametrize("name", ["downscale", "resize", "carve", "retarget"])
def test_a_size_may_be_one_pair(name):
    image, function = noise(20, 30, 3), getattr(seamlight, name)
    for size in (25, 10), [25, 10], np.array([25, 10]):
        assert np.array_equal(function(image, size), function(image, 25, 10))
    assert np.array_equal(function(image, (None, 10)), function(image, height=10))


def test_the_other_sizes_may_be_pairs_too():
    image = noise(3, 3, 3)
    assert seamlight.affine(image, [2, 0, 0, 0, 2, 0], (6, 5)).shape == (5, 6, 3)
    assert seamlight.pixel_art(image, "depixelize", (6, 5)).shape == (5, 6, 3)
    assert 'width="6" height="5"' in seamlight.depixelize_to_svg(image, (6, 5))
    assert seamlight.plan_carve([image], (2, 3)).width == seamlight.plan_retarget([image], (2, 3)).width == 2


def test_the_default_filter_enlarges_without_a_dark_halo():
    edge = np.repeat(np.array([[70, 250]], np.uint8), 8, axis=1)
    assert (
        seamlight.resize(edge, 128).min() == 70 and seamlight.resize(edge, 128, filter="lanczos3").min() < 20
    )


def test_masks_erase_and_warn():
    image, remove = noise(20, 30), np.zeros((20, 30), bool)
    remove[:, 5:9] = True
    assert np.array_equal(seamlight.erase(image, remove=remove), np.delete(image, range(5, 9), axis=1))
    assert seamlight.erase(image, remove=Image.fromarray(remove), keep_size=True).shape == (20, 30)
    assert np.array_equal(seamlight.carve(image, 4, protect=remove), image[:, 5:9])
    with pytest.warns(seamlight.MaskWarning, match="20 protected"):
        seamlight.carve(image, 3, protect=remove)
    bias = np.where(remove, 0.0, 1.0)
    assert np.array_equal(
        seamlight.carve(image, 26, bias=bias, bias_only=True, step_limit=0),
        seamlight.erase(image, remove=remove),
    )


def test_plans_orders_steps_and_maps():
    image = noise(20, 30, 3)
    plan = seamlight.plan_retarget([image], 20, method="crop")
    left = int(plan.mix.crop[0])
    assert np.array_equal(plan.apply(image[..., 0]), image[:, left : left + 20, 0])
    order = pickle.loads(pickle.dumps(seamlight.SeamOrder.compute([image], 8, "height", energy="sobel")))
    assert np.array_equal(order.apply(image, 14), seamlight.carve(image, height=14, energy="sobel"))
    assert (order.draw(image, 2) != image).any(axis=2).sum() == 60
    smaller, mask, seam = seamlight.step(image, "horizontal-shrink", np.ones((20, 30)))
    assert np.array_equal(smaller, image[seam == 0].reshape(20, 29, 3)) and (mask == 1).all()
    assert (
        seamlight.energy_map(image).max() == 1
        and seamlight.importance_map(image, protect=seam)[seam == 1].min() == 1
    )
    assert np.array_equal(seamlight.affine(image, [[-1, 0, 30], [0, 1, 0]]), image[:, ::-1])
    assert seamlight.depixelize_to_svg(image[:3, :3]).startswith("<svg")


@pytest.mark.parametrize(
    ("error", "words", "call"),
    [
        (ValueError, "use resize", lambda a: seamlight.downscale(a, 99)),
        (ValueError, "width is 4294967301", lambda a: seamlight.carve(a, 2**32 + 5)),
        (ValueError, "9x3 but the image is 30x20", lambda a: seamlight.carve(a, 5, protect=np.ones((3, 9)))),
        (ValueError, "gradient-l1", lambda a: seamlight.carve(a, 5, energy="best")),
        (ValueError, "shape", lambda a: seamlight.resize(a[0], 5)),
        (ValueError, "shape", lambda a: seamlight.resize(a[:0], 5)),
        (ValueError, r"expected \(width, height\)", lambda a: seamlight.resize(a, (5, 5, 3))),
        (TypeError, "width is 7.5; expected a whole number", lambda a: seamlight.resize(a, (7.5, 5))),
        (TypeError, "by keyword", lambda a: seamlight.resize(a, (5, 5), Image.Resampling.LANCZOS)),
        (TypeError, "write width=", lambda a: seamlight.resize(a, size=(5, 5))),
        (TypeError, "int64", lambda a: seamlight.resize(a.astype("i8"), 5)),
        (TypeError, "enrgy", lambda a: seamlight.carve(a, 5, enrgy="hog")),
        (MemoryError, "limit is 100", lambda a: seamlight.carve(a, 5, memory_limit=100)),
        (seamlight.BadDataError, "seam order", lambda a: seamlight.SeamOrder.from_bytes(b"SEAMORDR")),
        (ZeroDivisionError, "zero", lambda a: seamlight.carve(a, 5, progress=lambda done: 1 / 0)),
    ],
)
def test_errors_are_exceptions_that_name_the_cause(error, words, call):
    with pytest.raises(error, match=words):
        call(noise(20, 30))


@pytest.mark.parametrize(
    "edge", [("clamp", "edge"), ("wrap", "wrap"), ("reflect", "symmetric"), ("zero", "constant")]
)
def test_edges_are_numpys_padding(edge):
    image = noise(24, 36, 3)
    padded = np.pad(image, ((12, 12), (12, 12), (0, 0)), edge[1])
    for scale in seamlight.resize, seamlight.downscale:
        middle = scale(padded, 20, 16, sharpness=1)[4:-4, 4:-4]
        assert np.array_equal(scale(image, 12, 8, sharpness=1, edges=edge[0]), middle)
    across = seamlight.resize(padded[12:-12], 20, 8)[:, 4:-4]
    assert np.array_equal(seamlight.resize(image, 12, 8, edges=(edge[0], "cut")), across)
    for wrong in "mirror", ("wrap",), 3:
        with pytest.raises(seamlight.InvalidArgumentError, match="edges is"):
            seamlight.resize(image, 12, 8, edges=wrong)


def test_alpha_coverage_keeps_the_share_that_passes():
    image = noise(200, 200, 4)
    image[..., 3] = 255 * (image[..., 3] < 32)
    for scale in seamlight.resize, seamlight.downscale:
        assert abs((scale(image, 37, alpha_coverage=0.5)[..., 3] >= 128).mean() - 0.125) < 0.005
