import threading
import tracemalloc

import numpy as np
import pytest
import seamlight

JOBS = [
    ((61, 47, 3), np.uint8, (20, 13), {"filter": "area", "sharpness": 1.5}),
    ((9, 12, 4), np.uint16, (50, 300), {}),
    ((40, 30), np.float64, (45, 11), {"source": (2.5, 3, 20, 30), "transfer": "linear"}),
    ((33, 21, 3), np.uint8, (10, 33), {"to_layout": "bgra", "to_dtype": np.float16, "curves": [[0, 0.2, 1]]}),
    ((25, 18, 19), np.float32, (7, 40), {"sharpness": 1}),
]


def frame(shape, dtype, seed=1):
    values = np.random.default_rng(seed).random(shape)
    return (values * (np.iinfo(dtype).max if np.dtype(dtype).kind == "u" else 1)).astype(dtype)


@pytest.mark.parametrize(("shape", "dtype", "size", "options"), JOBS)
def test_frames_streams_and_tiles_have_the_bytes_of_resize(shape, dtype, size, options):
    resizer = seamlight.Resizer(shape, dtype, size, **options)
    out = np.empty(resizer.result_shape, resizer.result_dtype)
    for seed in 1, 2:
        image = frame(shape, dtype, seed)
        whole = seamlight.resize(image, size, **options)
        assert resizer.resize(image, out) is out and np.array_equal(out, whole)
        assert resizer.resize(image).dtype == whole.dtype
        for blocks in iter(image), np.array_split(image, 11), [image]:
            assert np.array_equal(np.concatenate(list(resizer.stream(blocks))), whole)
        for x, y, width, height in (0, 0, 4, 5), (3, 6, size[0] - 3, 5):
            tile, expected = (x, y, width, height), whole[y : y + height, x : x + width]
            left, top, columns, rows = resizer.tile_source(tile)
            part = image[top : top + rows, left : left + columns].copy()
            assert np.array_equal(resizer.render_tile(tile, image), expected)
            assert np.array_equal(resizer.render_tile(tile, part, (left, top)), expected)


@pytest.mark.parametrize(("shape", "dtype", "size", "options"), JOBS)
def test_the_memory_estimate_is_a_limit_that_will_do(shape, dtype, size, options):
    needed = seamlight.resize_memory(shape, dtype, size, **options)
    seamlight.resize(frame(shape, dtype), size, memory_limit=needed, **options)
    with pytest.raises(MemoryError):
        seamlight.resize(frame(shape, dtype), size, memory_limit=needed // 20, **options)


def test_a_stream_yields_early_and_holds_only_a_few_rows():
    resizer, fed = seamlight.Resizer((4000, 2000), np.uint8, 100, filter="area"), []

    def blocks():
        for top in range(0, 4000, 50):
            fed.append(top)
            yield np.full((50, 2000), 90, np.uint8)

    tracemalloc.start()
    seen = [(len(fed), len(rows), (rows == 90).all()) for rows in resizer.stream(blocks())]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert seen[0][0] <= 2 and sum(rows for _, rows, _ in seen) == 200 and all(flat for *_, flat in seen)
    assert peak < 1_000_000


def test_misuse_is_named_and_leaves_the_resizer_usable():
    image = frame((40, 30, 3), np.uint8)
    resizer = seamlight.Resizer(image.shape, image.dtype, 15)
    for words, call in [
        (r"expected \(40, 30, 3\) of uint8", lambda: resizer.resize(image[:, :20])),
        ("float32; expected", lambda: resizer.resize(image.astype("f4"))),
        ("read-only", lambda: resizer.resize(image, np.broadcast_to(np.uint8(0), (20, 15, 3)))),
        ("overlap", lambda: resizer.resize(image, image[:20, :15])),
        ("after 30 of", lambda: list(resizer.stream([image[:30]]))),
        ("more than", lambda: list(resizer.stream([image, image]))),
        ("middle of this stream", lambda: [resizer.resize(image) for _ in resizer.stream(image)]),
        ("tile", lambda: resizer.tile_source((10, 0, 10, 5))),
        ("tile is", lambda: resizer.tile_source((-1, 0, 1, 1))),
        ("the tile needs", lambda: resizer.render_tile((8, 8, 4, 4), image[:10])),
        ("shape must", lambda: seamlight.Resizer(image, image.dtype, 15)),
        (
            "[Ll]evel",
            lambda: list(seamlight.Resizer((40, 30, 3), "u1", 9, level_contrast=True).stream(image)),
        ),
    ]:
        with pytest.raises(seamlight.Error, match=words):
            call()
    assert np.array_equal(np.concatenate(list(resizer.stream(image))), seamlight.resize(image, 15))


def test_a_second_thread_is_turned_away():
    image, errors = frame((40, 30), np.uint8), []

    def intrude():
        try:
            resizer.resize(image)
        except seamlight.Error as error:
            errors.append(str(error))

    def progress(done):
        if done == 1:
            thread = threading.Thread(target=intrude)
            thread.start()
            thread.join()

    resizer = seamlight.Resizer(image.shape, image.dtype, 15, progress=progress)
    assert np.array_equal(resizer.resize(image), seamlight.resize(image, 15)) and "in use" in errors[0]
