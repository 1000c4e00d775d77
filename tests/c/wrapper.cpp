// Every operation through the C++ wrapper, and so through the C API.
#include <algorithm>
#include <memory_resource>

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
    CHECK(!again.is_lossy() && again.losses().empty() && again.faces().empty());
    context.write(picture, "out.jpg");
    CHECK(context.read("out.jpg").is_lossy());
    CHECK(context.read_reduced("out.jpg", 10, 0).frame().width == 10);
    CHECK(context.read_reduced("out.jpg", 900, 3).frame().height == 3);
    CHECK(context.read_reduced("out.jpg", 900, 900).frame().width == 40);
    CHECK(failure_of([&] { context.read("missing.png"); }) == SEAMLIGHT_ERROR_IO);
}

static void check_formats(Context &context) {
    const float square[] = {0, 0.25f, 1}, straight[] = {0, 1};
    Curves first = context.curves(square, 3, 1), second = context.curves(straight, 2, 1);
    float stored = 0.5f;
    uint16_t halves[4] = {};
    context.convert(with_curves(image(&stored, 1, 1, SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_SAMPLE_F32), first),
                    with_curves(image(halves, 1, 1, SEAMLIGHT_LAYOUT_BGRA, SEAMLIGHT_SAMPLE_F16), second));
    const uint16_t quarter = 0x3400, one = 0x3c00;
    CHECK(halves[0] == quarter && halves[2] == quarter && halves[3] == one);
    CHECK(failure_of([&] { context.curves(square, 1, 1); }) == SEAMLIGHT_ERROR_INVALID_ARGUMENT);
}

static void check_resizer(Context &context, const Pixels &src) {
    Pixels whole(13, 31), frame(13, 31), row(13, 1), tile(13, 5);
    context.set_memory_limit(context.resize_memory(src, whole));
    context.resize(src, whole);
    Resizer resizer = context.resizer(src, whole);
    context.set_memory_limit(0);
    context.apply(resizer, src, frame);
    CHECK(frame.bytes == whole.bytes);

    auto rows_from = [&](uint32_t top, uint32_t count) { return image(&src.bytes[top * 40 * 3], 40, count, SEAMLIGHT_LAYOUT_RGB); };
    context.stream(resizer, rows_from(7, 3), row);
    resizer.restart();
    std::vector<uint8_t> streamed;
    for (uint32_t top = 0; streamed.size() < whole.bytes.size();) {
        Streamed rows = top < 20 ? context.stream(resizer, rows_from(top, 20 - top), row) : context.stream(resizer, row);
        CHECK(rows.taken || rows.given);
        top += rows.taken;
        if (rows.given) streamed.insert(streamed.end(), row.bytes.begin(), row.bytes.end());
    }
    CHECK(streamed == whole.bytes);

    Region needed = context.tile_source(resizer, region(0, 20, 13, 5));
    context.render_tile(resizer, rows_from(needed.y, needed.height), 0, needed.y, tile, 0, 20);
    CHECK(needed.height < 15 && std::equal(tile.bytes.begin(), tile.bytes.end(), &whole.bytes[20 * 13 * 3]));
}

static void check_plans(Context &context, const Pixels &src) {
    auto warping = defaults<seamlight_retarget_options>();
    warping.method = SEAMLIGHT_METHOD_WARP;
    std::vector<uint8_t> saved = context.save(context.scaled(context.plan_retarget({src}, 30, 20, warping), 80, 40, 60, 40));
    Plan plan = context.load_plan(saved.data(), saved.size());
    CHECK(context.info(plan).source_width == 80 && !context.info(plan).has_seams && context.report(plan).warped == 1);
    std::vector<Point> back = context.map_points(plan, context.map_points(plan, {{33, 7}}), true);
    CHECK(back[0].x > 32.999 && back[0].x < 33.001 && !back[0].removed && context.map_points(plan, {}).empty());

    auto nearest = defaults<seamlight_resize_options>();
    nearest.filter = SEAMLIGHT_FILTER_NEAREST;
    auto layer = defaults<seamlight_apply_options>();
    layer.resize = &nearest, layer.offset_x = -3;
    Pixels whole(60, 40), row(60, 1);
    CHECK(failure_of([&] { context.apply(plan, src, whole, layer); }) == SEAMLIGHT_ERROR_INVALID_ARGUMENT);
    layer.has_offset = 1;
    context.apply(plan, src, whole, layer);
    Region bounds;
    Resizer resizer = context.resizer(plan, src, whole, layer, &bounds);
    plan = context.plan_carve({src}, 30, 20);
    context.render_tile(resizer, src, 0, 0, row, 0, 0);
    CHECK(row.bytes[0] == src.bytes[9] && std::equal(row.bytes.begin(), row.bytes.end(), whole.bytes.begin()));
    context.render_tile(resizer, row, 0, 39);
    CHECK(bounds.height < 30 && row.bytes == std::vector<uint8_t>(180));
    CHECK(failure_of([&] { context.stream(resizer, row); }) == SEAMLIGHT_ERROR_UNSUPPORTED);
    CHECK(failure_of([&] { context.scaled(plan, 80, 40, 60, 40); }) == SEAMLIGHT_ERROR_UNSUPPORTED);

    SeamOrder order = context.seam_order({src}, SEAMLIGHT_AXIS_WIDTH, 10);
    CHECK(context.map_points(plan, {{context.seam(order, 9).at(19) + 0.5, 19.5}})[0].removed);
    CHECK(context.protected_lost(order, 50) == 0);
    CHECK(failure_of([&] { context.seam(order, 10); }) == SEAMLIGHT_ERROR_INVALID_ARGUMENT);
}

static void check_lending(const Pixels &src) {
    Pixels wanted(13, 31), made(13, 31);
    Context().resize(src, wanted);
    std::pmr::synchronized_pool_resource memory;
    Context context;
    uint32_t tasks = 0;
    context.set_threads(3);
    context.set_parallel_for([&](uint32_t count, const std::function<void(uint32_t)> &task) {
        for (tasks += count; count > 0; count--) task(count - 1);
    });
    context.set_allocator(std::pmr::null_memory_resource());
    CHECK(failure_of([&] { context.resize(src, made); }) == SEAMLIGHT_ERROR_OUT_OF_MEMORY);
    context.set_allocator(&memory);
    context.resize(src, made);
    CHECK(made.bytes == wanted.bytes && tasks == 3);
}

static void check_picture_curves(Context &context) {
    const float table[] = {0, 0.25f, 1};
    Curves curves = context.curves(table, 3, 1);
    float light = 0;
    Image linear = image(&light, 1, 1, SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_SAMPLE_F32);
    linear.transfer = SEAMLIGHT_TRANSFER_LINEAR;
    const uint16_t half = 0x8000;
    Picture picture = context.picture_of(with_curves(image(&half, 1, 1, SEAMLIGHT_LAYOUT_GRAY, SEAMLIGHT_SAMPLE_U16), curves));
    Context().convert(picture.frames().at(0), linear);
    CHECK(light > 0.249f && light < 0.251f);
}

static void check_hints(Context &context) {
    Pixels src(90, 20), dst(20, 20), map(9, 1, SEAMLIGHT_LAYOUT_GRAY);
    auto cropping = defaults<seamlight_retarget_options>();
    cropping.method = SEAMLIGHT_METHOD_CROP;
    auto left_edge = [&] { return context.retarget(src, dst, cropping).crop_x; };
    double unhinted = left_edge();
    context.set_subjects({subject(0, 5, 10, 10, 0.1f), subject(75, 5, 14, 10, 5)});
    CHECK(left_edge() >= 69);
    context.set_subjects({});
    map.bytes[0] = 255;
    context.set_importance(map);
    CHECK(left_edge() < 5);
    context.set_importance(nullptr);
    context.set_face_model(nullptr);
    CHECK(left_edge() == unhinted);
    CHECK(failure_of([&] { context.set_face_model(context.read_face_model("missing.onnx")); }) == SEAMLIGHT_ERROR_IO);
    CHECK(failure_of([&] { context.find_faces(context.load_face_model("text", 4), src); }) == SEAMLIGHT_ERROR_BAD_DATA);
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
    check_formats(context);
    check_resizer(context, src);
    check_plans(context, src);
    check_lending(src);
    check_picture_curves(context);
    check_hints(context);
    check_seams(context, src);
    check_scalers_and_files(context, src);
}
