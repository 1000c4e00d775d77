"""Sample types, numbers of channels, and results that differ in format from their sources."""

import numpy as np
import pytest
import seamlight

RGB = np.random.default_rng(1).integers(0, 256, (12, 20, 3), np.uint8)


def bands(count, dtype=np.float32):
    return np.random.default_rng(2).random((12, 20, count)).astype(dtype)


def test_half_floats_are_floats_rounded_once():
    halves = bands(3, np.float16) * 4
    result = seamlight.resize(halves, 31, 7)
    assert result.dtype == np.float16
    assert np.array_equal(result, seamlight.resize(halves.astype(np.float32), 31, 7).astype(np.float16))
    assert np.array_equal(seamlight.resize(halves.astype(">f2"), 31, 7), result)


@pytest.mark.parametrize("count", [2, 4, 5, 6, 16, 17, 33, 200])
def test_each_plain_channel_is_resampled_as_if_alone(count):
    cube, layout = bands(count), {"layout": "plain"} if count < 6 else {}
    means = cube.reshape(6, 2, 10, 2, count).mean(axis=(1, 3))
    assert np.allclose(seamlight.downscale(cube, 10, transfer="linear", **layout), means, atol=1e-6)
    for work in (
        lambda image, **layout: seamlight.resize(image, 33, 5, sharpness=1, **layout),
        lambda image, **layout: seamlight.affine(image, [0.9, 0.2, 0, -0.2, 0.9, 3], **layout),
    ):
        assert np.allclose(work(cube, **layout)[..., -1], work(cube[..., -1]), atol=1e-5)


@pytest.mark.parametrize("count", [7, 16, 40])
def test_all_channels_follow_the_seams_of_the_first_three(count):
    order = np.arange(count) // 2 % 3
    order[:3] = 0, 1, 2
    for work in (
        lambda image, **layout: seamlight.carve(image, 25, 9, **layout),
        lambda image, **layout: seamlight.retarget(image, 9, method="crop", **layout),
        lambda image, **layout: seamlight.step(image, "horizontal-expand", **layout)[0],
        lambda image, **layout: seamlight.SeamOrder.compute([image], 5, **layout).apply(image, 16, **layout),
    ):
        assert np.array_equal(work(RGB[..., order]), work(RGB, layout="plain")[..., order])


def test_progress_over_groups_of_channels_rises_once():
    seen = []
    seamlight.resize(bands(50), 9, progress=seen.append)
    assert seen == sorted(seen) and seen[-1] == 1 and seen.count(1) == 1


def test_a_result_may_differ_in_channels_and_samples():
    small = seamlight.downscale(RGB, 10)
    bgra = seamlight.downscale(RGB, 10, to_layout="bgra")
    assert np.array_equal(bgra[..., 2::-1], small) and (bgra[..., 3] == 255).all()
    assert np.array_equal(seamlight.convert(RGB[..., 0], to_layout="rgb"), RGB[..., [0, 0, 0]])
    assert np.array_equal(seamlight.convert(RGB[..., [0, 0, 0]], to_layout="gray"), RGB[..., 0])
    assert np.array_equal(seamlight.carve(RGB, 15, to_layout="bgr"), seamlight.carve(RGB, 15)[..., ::-1])
    assert np.array_equal(seamlight.convert(RGB, to_dtype=np.uint16), RGB * np.uint16(257))
    light = seamlight.convert(np.array([[188]], np.uint8), to_dtype=float, to_transfer="linear")
    assert light.dtype == np.float64 and light.item() == pytest.approx(0.5029, abs=1e-4)
    veil = np.array([[[200, 100]]], np.uint8)
    assert seamlight.convert(veil, to_alpha="premultiplied").tolist() == [[[78, 100]]]


def test_source_and_result_each_have_their_own_curves():
    stored, half = np.linspace(0, 1, 999), np.array([[0.5]], np.float32)
    result = seamlight.convert(half, curves=[stored**3], to_curves=[stored**1.5])
    assert result.item() == pytest.approx(0.25, abs=1e-4)
