import pickle

import numpy as np
import pytest
import seamlight
from PIL import Image


def noise(*shape):
    return np.random.default_rng(1).integers(0, 256, shape).astype(np.uint8)


PHOTO = noise(60, 90, 3)
PLANS = {
    "narrower": seamlight.plan_carve([PHOTO], 70),
    "larger": seamlight.plan_carve([PHOTO], 120, 70),
    "warped": seamlight.plan_retarget([PHOTO], 50, 70, method="warp"),
    "cropped": seamlight.plan_retarget([PHOTO], 40, 50, method="crop"),
}
each_plan = pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)


@each_plan
def test_nearest_keeps_labels_and_points_follow_them(plan):
    labels = noise(60, 90) // 64 * 70
    result = plan.apply(labels, filter="nearest")
    rows, columns = np.indices(result.shape).reshape(2, -1)
    x, y = plan.map_points(np.stack([columns, rows]).T + 0.5, inverse=True).astype(int).T
    assert np.array_equal(labels[y, x], result.ravel())
    assert np.array_equal(plan.apply(Image.fromarray(labels), filter="nearest"), result)


def test_removed_points_are_told_and_the_given_ones_are_left_alone():
    remove = np.zeros((60, 90), bool)
    remove[:, 30:40] = True
    plan, points = seamlight.plan_erase([PHOTO], remove=remove), np.array([[35.0, 9], [50.25, 9]])
    moved, removed = plan.map_points(points, return_removed=True)
    assert moved.tolist() == [[30, 9], [40.25, 9]] and removed.tolist() == [True, False]
    assert points[0, 0] == 35 and plan.map_points((50, 1)).tolist() == [40, 1]
    assert plan.map_points([]).shape == (0, 2)
    for wrong in [[1, 2, 3]], [[np.nan, 0]], 5:
        with pytest.raises(seamlight.InvalidArgumentError, match="point"):
            plan.map_points(wrong)


@each_plan
def test_a_plan_pickles_with_its_report(plan):
    again = pickle.loads(pickle.dumps(plan))
    assert np.array_equal(again.apply(PHOTO), plan.apply(PHOTO))
    assert (again.mix, again.source_size, again.has_seams) == (plan.mix, (90, 60), plan.mix is None)
    with pytest.raises(seamlight.BadDataError, match="plan is damaged"):
        seamlight.Plan.from_bytes(plan.to_bytes()[:-1])


def test_a_crop_scales_and_seams_do_not():
    small, full = PLANS["cropped"], PHOTO.repeat(3, 0).repeat(3, 1)
    plan = small.scaled((270, 180), (120, 150))
    assert plan.mix.crop == pytest.approx([3 * side for side in small.mix.crop])
    assert np.array_equal(plan.apply(full), seamlight.resize(full, 120, 150, source=plan.mix.crop))
    with pytest.raises(seamlight.Error, match="seams cannot be scaled"):
        PLANS["narrower"].scaled((270, 180), (210, 180))
    with pytest.raises(seamlight.InvalidArgumentError, match="source_size"):
        small.scaled(270, 180)


@each_plan
@pytest.mark.parametrize("channels", [4, 20])
def test_tiles_of_a_layer_at_an_offset_are_those_of_a_padded_copy(plan, channels):
    layer, canvas = noise(25, 50, channels), np.zeros((60, 90, channels), np.uint8)
    canvas[:20, 30:80] = layer[5:]
    wanted = plan.apply(canvas, sharpness=1)
    assert np.array_equal(plan.apply(layer, offset=(30, -5), sharpness=1), wanted)
    resizer = plan.resizer(layer.shape, layer.dtype, offset=(30, -5), sharpness=1)
    rows = [resizer.render_tile((0, y, plan.width, 10), layer) for y in range(0, plan.height, 10)]
    assert np.array_equal(np.vstack(rows), wanted) and np.array_equal(resizer.resize(layer), wanted)
    assert resizer.bounds[3] < 40 and resizer.tile_source((0, 45, 5, 5)) == (0, 0, 0, 0)
    with pytest.raises(seamlight.InvalidArgumentError, match="expected 90x60"):
        plan.apply(layer)


def test_a_seam_order_counts_the_protected_pixels_that_it_stretches():
    protect = np.zeros((60, 90), bool)
    protect[:, 10:80] = True
    order = seamlight.SeamOrder.compute([PHOTO], 40, protect=protect)
    assert [order.protected_lost(length) for length in (110, 130, 50)] == [0, 20 * 60, 20 * 60]
    loaded = pickle.loads(pickle.dumps(order))
    assert loaded.protected_lost(130, protect=protect) == 20 * 60
    with pytest.raises(seamlight.InvalidArgumentError, match="mask again"):
        loaded.protected_lost(130)
    assert np.array_equal(order.draw(np.zeros((60, 90), np.uint8), 1).argmax(axis=1), order.seam(0))
