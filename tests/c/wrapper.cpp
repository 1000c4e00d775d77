// Every operation through the C++ wrapper, and so through the C API.
#include <algorithm>

#include "check.h"
#include "seamlight.hpp"

using namespace seamlight;

struct Pixels {
    Pixels(uint32_t width, uint32_t height, uint32_t layout = SEAMLIGHT_LAYOUT_RGB)
        : bytes(width * height * (layout == SEAMLIGHT_LAYOUT_RGB ? 3 : 1)), view(image(bytes.data(), width, height, layout)) {}
    Pixels(const Pixels &) = delete;
    operator const Image &() const { return view; }
    std::vector<uint8_t> bytes;
    Image view;
};

template <class Work> static seamlight_status failure_of(Work work) {
    try {
        work();
    } catch (const Error &error) {
        return error.status();
    }
    return SEAMLIGHT_OK;
}

static void check_seams(Context &context, const Pixels &src) {
    Pixels direct(30, 20), other(30, 20), drawn(40, 20), grey(40, 20, SEAMLIGHT_LAYOUT_GRAY);
    context.carve(src, direct);
    context.apply(context.plan_carve({src}, 30, 20), src, other);
    CHECK(direct.bytes == other.bytes);

    std::vector<uint8_t> saved = context.save(context.seam_order({src}, SEAMLIGHT_AXIS_WIDTH, 15));
    SeamOrder order = context.load_seam_order(saved.data(), saved.size());
    std::fill(other.bytes.begin(), other.bytes.end(), 0);
    context.apply(order, src, other);
    CHECK(direct.bytes == other.bytes && context.info(order).seam_count == 15 && context.info(order).width == 40);
    CHECK(failure_of([&] { context.load_seam_order(saved.data(), saved.size() - 1); }) == SEAMLIGHT_ERROR_BAD_DATA);
    context.draw(order, src, drawn, 0);
    CHECK(drawn.bytes == src.bytes);
    context.energy_map(src, grey);
    CHECK(*std::max_element(grey.bytes.begin(), grey.bytes.end()) == 255);

    std::vector<int8_t> mask(40 * 20), mask_out(39 * 20);
    for (size_t i = 0; i < mask.size(); i++) mask[i] = i % 40 < 35 ? 1 : i % 40 == 37 ? -1 : 0;
    context.set_mask(mask.data(), 40, 20);
    CHECK(context.carve(src, direct).protected_lost == 100 && context.erase(src, drawn).marked_left == 0);
    CHECK(context.plan_erase({src}).width() == 39);
    context.importance_map(src, grey);
    CHECK(grey.bytes[0] == 255 && grey.bytes[37] == 0);
    context.step(src, Pixels(39, 20), SEAMLIGHT_STEP_HORIZONTAL_SHRINK, mask_out.data(), grey.bytes.data());
    CHECK(grey.bytes[37] == 1 && grey.bytes[0] == 0 && std::count(mask_out.begin(), mask_out.end(), -1) == 0);
    context.set_mask(nullptr, 0, 0);

    auto cropping = defaults<seamlight_retarget_options>();
    cropping.method = SEAMLIGHT_METHOD_CROP;
    seamlight_retarget_report mix = context.retarget(src, direct, cropping);
    context.apply(context.plan_retarget({src}, 30, 20, cropping), src, other);
    CHECK(mix.crop_width == 30 && direct.bytes[0] == src.bytes[3 * size_t(mix.crop_x)] && direct.bytes == other.bytes);
}

static void check_scalers_and_files(Context &context, const Pixels &src) {
    Pixels first(20, 10), second(20, 10), same(40, 20), doubled(80, 40);
    auto area = defaults<seamlight_resize_options>();
    area.filter = SEAMLIGHT_FILTER_AREA;
    context.downscale(src, first);
    context.resize(src, second, area);
    CHECK(first.bytes == second.bytes);
    context.affine(src, same, defaults<seamlight_affine_options>());
    CHECK(same.bytes == src.bytes);
    context.pixel_art(src, doubled, SEAMLIGHT_SCALER_SCALE2X);
    CHECK(doubled.bytes[3] == src.bytes[0] && seamlight_scaler_factor(SEAMLIGHT_SCALER_HQ3X) == 3);
    CHECK(context.depixelize_to_svg(Pixels(2, 2), 8, 8).rfind("<svg", 0) == 0);

    Picture picture = context.picture_of(src);
    std::vector<uint8_t> png = context.encode(picture);
    Picture again = context.decode(png.data(), png.size());
    context.convert(again.frame(), same);
    CHECK(same.bytes == src.bytes && again.frame_count() == 1 && again.delay(0) == 0);
    context.write(picture, "out.gif");
    CHECK(picture.warnings().find("256 colours") != std::string::npos && context.read("out.gif").frame().width == 40);
    CHECK(failure_of([&] { context.read("missing.png"); }) == SEAMLIGHT_ERROR_IO);
}

int main() {
    Pixels src(40, 20), dst(30, 20);
    fill_with_noise(src.bytes.data(), src.bytes.size(), 1);
    Context first;
    first.set_progress([](float done) { return done < 0.5f; });
    Context context = std::move(first);
    CHECK(failure_of([&] { context.carve(src, dst); }) == SEAMLIGHT_ERROR_CANCELLED);
    context.set_progress([](float) -> bool { throw Error(77, "from the callback"); });
    CHECK(failure_of([&] { context.carve(src, dst); }) == 77);
    context.set_progress([&](float) { return context.cancel(), true; });
    CHECK(failure_of([&] { context.carve(src, dst); }) == SEAMLIGHT_ERROR_CANCELLED);
    context.set_progress(nullptr);
    context.cancel_all();
    for (int call = 0; call < 2; call++) CHECK(failure_of([&] { context.carve(src, dst); }) == SEAMLIGHT_ERROR_CANCELLED);
    context.resume();
    check_seams(context, src);
    check_scalers_and_files(context, src);
}
