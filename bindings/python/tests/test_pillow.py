"""A Pillow image's result looks as its source did. Sources go through real files where one can hold them."""

import io
import pickle
import struct

import numpy as np
import pytest
import seamlight
from PIL import Image, ImageCms, ImageOps, PngImagePlugin

ORIENTATION = 0x0112


def reopened(image, format="PNG", **options):
    file = io.BytesIO()
    image.save(file, format, **options)
    return Image.open(file)


def halves(left, right, dtype=np.uint8):
    return Image.fromarray(np.array([[left] * 4 + [right] * 4] * 4, dtype))


def alphas(image):
    return np.asarray(image.convert("RGBA"))[0, :, 3].tolist()


@pytest.mark.parametrize("mode", ["L", "LA", "RGB", "RGBA", "CMYK", "I;16", "I", "F"])
def test_mode_and_profile_are_kept(mode):
    image = Image.new(mode, (20, 10), 99)
    image.info["icc_profile"] = b"profile"
    result = seamlight.carve(image, width=15)
    assert (result.mode, result.size, result.info["icc_profile"]) == (mode, (15, 10), b"profile")
    assert result.getpixel((3, 3)) == image.getpixel((3, 3))


@pytest.mark.parametrize("mode", Image.MODES)
def test_every_mode_is_taken(mode):
    assert seamlight.resize(Image.new(mode, (6, 4)), 3).size == (3, 2)


def test_palette_alpha_survives_wherever_it_is_stated():
    quantized = halves((255, 0, 0, 60), (0, 0, 255, 255)).quantize(2)
    assert "transparency" not in quantized.info
    for image in quantized, reopened(quantized), halves((255, 0, 0, 60), (0, 0, 255, 255)).convert("PA"):
        assert alphas(seamlight.downscale(image, 2)) == [60, 255]
    keyed = reopened(halves(0, 1).convert("P"), "GIF", transparency=0)
    assert alphas(seamlight.pixel_art(keyed, "hq2x"))[::15] == [0, 255]


@pytest.mark.parametrize(
    ("image", "key"),
    [
        (halves(0, 1, bool), 0),
        (halves(1, 0, bool), 1),
        (halves(77, 200), 77),
        (halves(30000, 500, np.uint16), 30000),
        (halves((1, 2, 3), (9, 9, 9)), (1, 2, 3)),
    ],
)
def test_a_transparent_colour_stays_transparent_and_does_not_bleed(image, key):
    source = reopened(image, transparency=key)
    result = reopened(seamlight.downscale(source, 3))
    if image.mode == "I;16":
        assert result.info["transparency"] == key == result.getpixel((0, 0))
        assert result.getpixel((2, 0)) == 500 and result.getpixel((1, 0)) in (500, key)
    else:
        assert alphas(result)[::2] == [0, 255] and alphas(result)[1] in (127, 128)
        assert result.getpixel((1, 0))[:3] == image.convert("RGB").getpixel((7, 0))


def test_an_opaque_mean_does_not_fall_on_the_transparent_value():
    source = reopened(Image.fromarray(np.array([[99, 101]], np.uint16)), transparency=100)
    assert seamlight.downscale(source, 1, transfer="linear").getpixel((0, 0)) == 101


@pytest.mark.parametrize("format", ["JPEG", "PNG", "WEBP", "TIFF"])
@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_result_shows_and_saves_the_way_up_that_its_source_did(format, orientation):
    exif, stored = Image.Exif(), np.zeros((32, 48, 3), np.uint8)
    exif[ORIENTATION], stored[:16, :16] = orientation, 255
    source = reopened(Image.fromarray(stored), format, exif=exif)
    result = seamlight.downscale(source, source.width // 4, source.height // 4)
    expected = np.asarray(ImageOps.exif_transpose(source).reduce(4)) > 127
    ImageOps.exif_transpose(upright := pickle.loads(pickle.dumps(result)), in_place=True)
    for image in result, reopened(result, format), reopened(upright, format), seamlight.convert(result):
        assert np.array_equal(np.asarray(ImageOps.exif_transpose(image)) > 127, expected)


def test_damaged_exif_is_no_obstacle():
    image = Image.new("RGB", (4, 4))
    image.info["exif"] = b"Exif\0\0nonsense"
    assert seamlight.downscale(image, 2).size == (2, 2)


@pytest.mark.parametrize(("low", "high"), [(0, 200_000), (-3000, 1000), (-9, -5), (2**31 - 9, 2**31 - 1)])
def test_32_bit_integers_are_not_clipped(low, high):
    image = halves(low, high, np.int32)
    assert np.asarray(seamlight.downscale(image, 3))[0].tolist() == [low, (low + high) // 2, high]
    carved = seamlight.carve(image, 7)
    assert carved.mode == "I" and carved.getextrema() == (low, high)
    assert seamlight.resize(halves(high, high, np.int32), 13).getextrema() == (high, high)


def test_overshoot_stops_at_the_ends_of_32_bits():
    result = np.asarray(seamlight.resize(halves(-(2**31), 2**31 - 1, np.int32), 32, filter="lanczos3"))[0]
    assert result[:16].max() < 0 < result[16:].min()


def fixed(*numbers):
    return struct.pack(f">{len(numbers)}i", *(round(number * 65536) for number in numbers))


def parametric(kind, *numbers):
    return b"para" + struct.pack(">IHH", 0, kind, 0) + fixed(*numbers)


def sampled(*values):
    return b"curv" + struct.pack(f">II{len(values)}H", 0, len(values), *values) + b"\0\0" * (len(values) % 2)


def profile_with(*curves):
    """Little CMS's sRGB profile with other curves: three, or one for grey."""
    data = bytearray(ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes())
    for tag, curve in zip((b"rTRC", b"gTRC", b"bTRC"), curves, strict=False):
        entry = data.index(tag)
        data[entry : entry + 12] = struct.pack(">4sII", tag if curves[1:] else b"kTRC", len(data), len(curve))
        data += curve
    data[:4], data[16:20] = struct.pack(">I", len(data)), b"RGB " if curves[1:] else b"GRAY"
    return bytes(data)


CURVES = [
    [sampled()] * 3,
    [sampled(int(1.4 * 256)), sampled(int(2.6 * 256)), sampled(0, 4000, 20000, 40000, 65535)],
    [parametric(0, 1.8)] * 3,
    [parametric(1, 2, 1.1, -0.1), parametric(2, 2, 1, -0.05, 0.05), parametric(0, 3)],
    [parametric(3, 1 / 0.45, 1 / 1.099, 0.099 / 1.099, 1 / 4.5, 0.081)] * 3,
    [parametric(4, 2, 0.9, 0, 0.405, 0.5, 0.1, 0.1)] * 3,
    [sampled(int(1.3 * 256))],
]


@pytest.mark.parametrize("curves", CURVES)
def test_the_mean_light_is_kept_as_little_cms_sees_it(curves):
    mode, profile = "RGB" if curves[1:] else "L", profile_with(*curves)
    profiles = [io.BytesIO(data) for data in (profile, profile_with(*[sampled()] * len(curves)))]
    to_linear = ImageCms.buildTransform(*profiles, mode, mode, flags=ImageCms.Flags.NOOPTIMIZE)
    source = reopened(halves(40, 250).convert(mode), icc_profile=profile)
    result = seamlight.downscale(source, 1, 1)
    light, mean = (np.asarray(to_linear.apply(image)).mean(axis=(0, 1)) for image in (source, result))
    assert np.abs(light - mean).max() <= 1.5 and result.info["icc_profile"] == profile
    assert seamlight.downscale(source, 1, 1, transfer="linear").convert("L").getpixel((0, 0)) == 145
    ramp = reopened(Image.linear_gradient("L").convert(mode), icc_profile=profile)
    assert np.array_equal(seamlight.downscale(ramp, 64, 256), np.asarray(ramp)[:, :64])


def test_a_profile_that_is_damaged_or_does_not_fit_counts_as_srgb():
    image, whole = halves(0, 255).convert("RGB"), profile_with(*CURVES[1])
    absurd = [profile_with(*[curve] * 3) for curve in (parametric(0, -5), parametric(9), sampled(9, 9))]
    for profile in [whole[:cut] for cut in range(0, len(whole) - 4, 7)] + absurd + [profile_with(sampled())]:
        image.info["icc_profile"] = profile
        assert seamlight.downscale(image, 1, 1).getpixel((0, 0)) == (188, 188, 188)


@pytest.mark.parametrize(("gamma", "mean"), [(1, 128), (1.4, 155), (2.2, 188)])
def test_the_gamma_of_a_png(gamma, mean):
    chunks = PngImagePlugin.PngInfo()
    chunks.add(b"gAMA", struct.pack(">I", round(100_000 / gamma)))
    assert seamlight.downscale(reopened(halves(0, 255), pnginfo=chunks), 1, 1).getpixel((0, 0)) == mean


def test_a_converted_result_has_its_own_mode_and_no_profile_that_would_lie():
    image = reopened(Image.new("RGB", (4, 4), "white"), icc_profile=profile_with(*CURVES[2]))
    with_alpha, grey = (
        seamlight.resize(image, 2, to_layout="rgba"),
        seamlight.convert(image, to_layout="gray"),
    )
    assert with_alpha.getpixel((0, 0)) == (255,) * 4 and "icc_profile" in with_alpha.info
    assert grey.getpixel((0, 0)) == 255 and "icc_profile" not in grey.info
    with pytest.raises(ValueError, match="no mode for bgr"):
        seamlight.convert(image, to_layout="bgr")
