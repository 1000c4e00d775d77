// seamlight.hpp: a thin C++17 layer over seamlight.h, which is the manual. Licence: MIT OR Apache-2.0.
//
// Handles free themselves, failures throw seamlight::Error, and options are the C structs: start from
// seamlight::defaults<T>().

#ifndef SEAMLIGHT_HPP
#define SEAMLIGHT_HPP

#include <cstddef>
#include <cstring>
#include <exception>
#include <functional>
#include <memory>
#include <new>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "seamlight.h"

namespace seamlight {

class Error : public std::runtime_error {
  public:
    Error(seamlight_status status, const char *message) : std::runtime_error(message), status_(status) {}
    seamlight_status status() const noexcept { return status_; }

  private:
    seamlight_status status_;
};

/// Any of the C structs, with its size set and all else at its default.
template <class T> T defaults() noexcept {
    T value{};
    value.struct_size = sizeof value;
    return value;
}

using Image = seamlight_image;

/// Describes packed pixels. Set the other fields on the result.
inline Image image(const void *data, uint32_t width, uint32_t height, uint32_t layout = SEAMLIGHT_LAYOUT_RGBA,
                   uint32_t sample = SEAMLIGHT_SAMPLE_U8) noexcept {
    Image described = defaults<Image>();
    described.data = const_cast<void *>(data);
    described.width = width;
    described.height = height;
    described.layout = layout;
    described.sample = sample;
    return described;
}

using Region = seamlight_region;

inline Region region(uint32_t x, uint32_t y, uint32_t width, uint32_t height) noexcept {
    return {sizeof(Region), x, y, width, height};
}

/// How many rows a step of a stream took from the source, and gave to the result.
struct Streamed {
    uint32_t taken = 0, given = 0;
};

using Subject = seamlight_subject;

/// A rectangle around something that matters.
inline Subject subject(float x, float y, float width, float height, float weight = 1) noexcept {
    Subject described = defaults<Subject>();
    described.x = x;
    described.y = y;
    described.width = width;
    described.height = height;
    described.weight = weight;
    return described;
}

namespace detail {
template <class T, void (*Free)(T *)> class Handle {
  public:
    explicit Handle(T *owned) noexcept : owned_(owned) {}
    /// For the C functions.
    T *get() const noexcept { return owned_.get(); }

  private:
    struct Deleter {
        void operator()(T *owned) const noexcept { Free(owned); }
    };
    std::unique_ptr<T, Deleter> owned_;
};
} // namespace detail

/// One image's own transfer curves.
class Curves : public detail::Handle<seamlight_curves, seamlight_curves_free> {
  public:
    using Handle::Handle;
};

/// The same pixels under these curves, which must outlive the description.
inline Image with_curves(Image described, const Curves &curves) noexcept {
    described.struct_size = sizeof described;
    described.transfer = SEAMLIGHT_TRANSFER_CUSTOM;
    described.curves = curves.get();
    return described;
}
Image with_curves(Image, const Curves &&) = delete;

class SubjectModel : public detail::Handle<seamlight_subject_model, seamlight_subject_model_free> {
  public:
    using Handle::Handle;
};

class FaceModel : public detail::Handle<seamlight_face_model, seamlight_face_model_free> {
  public:
    using Handle::Handle;
};

class SeamOrder : public detail::Handle<seamlight_seam_order, seamlight_seam_order_free> {
  public:
    using Handle::Handle;
};

/// An image's top-left corner is (0, 0), and pixel centres lie at halves.
struct Point {
    double x = 0, y = 0;
    /// Set by Context::map_points() if the point was carved out or cropped off.
    bool removed = false;
};

class Plan : public detail::Handle<seamlight_plan, seamlight_plan_free> {
  public:
    using Handle::Handle;
    uint32_t width() const noexcept { return seamlight_plan_width(get()); }
    uint32_t height() const noexcept { return seamlight_plan_height(get()); }
};

/// Made by Context::resizer(), for a resize or a plan, and used through a context too.
class Resizer : public detail::Handle<seamlight_resizer, seamlight_resizer_free> {
  public:
    using Handle::Handle;
    /// Makes the stream begin again with the first row.
    void restart() noexcept { seamlight_resizer_restart(get()); }
};

class Picture : public detail::Handle<seamlight_picture, seamlight_picture_free> {
  public:
    explicit Picture(seamlight_picture *owned) : Handle(owned) {
        for (uint32_t index = 0; index < frame_count(); index++) {
            // The library hands out the struct of 1.0, which ends before `curves`.
            const Image *given = seamlight_picture_frame(owned, index);
            Image whole{};
            std::memcpy(&whole, given, offsetof(Image, curves));
            whole.struct_size = sizeof whole;
            whole.curves = seamlight_picture_curves(owned);
            frames_.push_back(whole);
        }
    }
    uint32_t frame_count() const noexcept { return seamlight_picture_frame_count(get()); }
    double delay(uint32_t index) const noexcept { return seamlight_picture_delay(get(), index); }
    std::string warnings() const { return seamlight_picture_warnings(get()); }
    /// Unless it is empty, a result is no replacement for the file.
    std::string losses() const { return seamlight_picture_losses(get()); }
    bool is_lossy() const noexcept { return seamlight_picture_is_lossy(get()) != 0; }
    /// A frame carries the picture's curves, so any context can work on it.
    const Image &frame(uint32_t index = 0) const {
        if (index >= frames_.size()) throw Error(SEAMLIGHT_ERROR_INVALID_ARGUMENT, "the picture has no such frame");
        return frames_[index];
    }
    const std::vector<Image> &frames() const noexcept { return frames_; }
    /// The faces that the file's XMP marks, ready for Context::set_subjects().
    std::vector<Subject> faces() const {
        std::vector<Subject> marked;
        while (const uint32_t *box = seamlight_picture_face(get(), static_cast<uint32_t>(marked.size()))) {
            marked.push_back(subject(float(box[0]), float(box[1]), float(box[2]), float(box[3])));
            marked.back().face = 1;
        }
        return marked;
    }

  private:
    std::vector<Image> frames_;
};

class Context : public detail::Handle<seamlight_context, seamlight_context_free> {
    using Applying = seamlight_apply_options;
    using Carving = seamlight_carve_options;
    using Resizing = seamlight_resize_options;
    using Retargeting = seamlight_retarget_options;
    using Frames = std::vector<Image>;

  public:
    Context() : Handle(seamlight_context_new()), callbacks_(std::make_unique<Callbacks>()) {
        if (!get()) throw std::bad_alloc();
    }

    /// Throws what a callback threw, or else the error of a C call that failed.
    void check(seamlight_status status) {
        if (callbacks_ && callbacks_->thrown) std::rethrow_exception(std::exchange(callbacks_->thrown, nullptr));
        if (status != SEAMLIGHT_OK) throw Error(status, seamlight_last_error(get()));
    }

    void set_threads(uint32_t count) { call(seamlight_set_threads, count); }
    /// `run(count, task)` calls `task(index)` for each index below `count` on the host's threads, and returns when all
    /// have ended. It must not throw. An empty function undoes it.
    void set_parallel_for(std::function<void(uint32_t, const std::function<void(uint32_t)> &)> run) {
        call(seamlight_set_parallel_for, run ? on_parallel_for : nullptr, callbacks_.get());
        callbacks_->parallel_for = std::move(run);
    }
    /// `resource` has allocate(size) and deallocate(block, size), as a std::pmr::memory_resource does. It must be safe for
    /// threads, and outlive the context and all that it makes. Whatever it throws counts as running out of memory.
    template <class Resource> void set_allocator(Resource *resource) {
        auto allocate = [](void *user, size_t size) noexcept -> void * {
            try {
                return static_cast<Resource *>(user)->allocate(size);
            } catch (...) {
                return nullptr;
            }
        };
        auto release = [](void *user, void *block, size_t size) noexcept {
            static_cast<Resource *>(user)->deallocate(block, size);
        };
        if (!resource) return set_allocator(nullptr);
        call(seamlight_set_allocator, +allocate, +release, resource);
    }
    void set_allocator(std::nullptr_t) { call(seamlight_set_allocator, nullptr, nullptr, nullptr); }
    void set_memory_limit(uint64_t bytes) { call(seamlight_set_memory_limit, bytes); }
    void set_mask(const int8_t *mask, uint32_t width, uint32_t height, ptrdiff_t row_stride = 0) {
        call(seamlight_set_mask, mask, width, height, row_stride);
    }
    void set_curves(const float *tables, uint32_t points, uint32_t channels) {
        call(seamlight_set_curves, tables, points, channels);
    }
    /// An empty list clears them.
    void set_subjects(const std::vector<Subject> &subjects) {
        call(seamlight_set_subjects, subjects.data(), static_cast<uint32_t>(subjects.size()));
    }
    void set_importance(const Image &map) { call(seamlight_set_importance, &map); }
    void set_importance(std::nullptr_t) { call(seamlight_set_importance, nullptr); }
    void set_face_model(const FaceModel &model) { call(seamlight_set_face_model, model.get()); }
    void set_face_model(std::nullptr_t) { call(seamlight_set_face_model, nullptr); }
    void set_subject_model(const SubjectModel &model) { call(seamlight_set_subject_model, model.get()); }
    void set_subject_model(std::nullptr_t) { call(seamlight_set_subject_model, nullptr); }
    /// `report` returns whether to go on. If it throws, the operation stops and throws that.
    void set_progress(std::function<bool(float)> report) {
        call(seamlight_set_progress, report ? on_progress : nullptr, callbacks_.get());
        callbacks_->report = std::move(report);
    }

    /// Stops the running operation; for other threads.
    void cancel() const noexcept { seamlight_cancel(get()); }
    /// Stops it and every later one until resume(), so it cannot be missed; for other threads.
    void cancel_all() const noexcept { seamlight_cancel_all(get()); }
    void resume() const noexcept { seamlight_resume(get()); }

    Curves curves(const float *tables, uint32_t points, uint32_t channels) {
        return make<Curves>(seamlight_curves_new, tables, points, channels);
    }

    void convert(const Image &src, const Image &dst) { call(seamlight_convert, &src, &dst); }
    void downscale(const Image &src, const Image &dst,
                   const seamlight_downscale_options &options = defaults<seamlight_downscale_options>()) {
        call(seamlight_downscale, &src, &dst, &options);
    }
    void resize(const Image &src, const Image &dst,
                const seamlight_resize_options &options = defaults<seamlight_resize_options>()) {
        call(seamlight_resize, &src, &dst, &options);
    }
    void affine(const Image &src, const Image &dst, const seamlight_affine_options &options) {
        call(seamlight_affine, &src, &dst, &options);
    }
    void pixel_art(const Image &src, const Image &dst, uint32_t scaler) { call(seamlight_pixel_art, &src, &dst, scaler); }
    std::string depixelize_to_svg(const Image &src, uint32_t width, uint32_t height) {
        return collect<std::string>(seamlight_depixelize_to_svg, &src, width, height);
    }

    /// The most working memory that resize() or a resizer takes. Here and in resizer(), `data` may be null.
    uint64_t resize_memory(const Image &src, const Image &dst, const Resizing &options = defaults<Resizing>()) {
        uint64_t bytes = 0;
        call(seamlight_resize_memory, &src, &dst, &options, &bytes);
        return bytes;
    }
    Resizer resizer(const Image &src, const Image &dst, const Resizing &options = defaults<Resizing>()) {
        return make<Resizer>(seamlight_resizer_new, &src, &dst, &options);
    }
    void apply(Resizer &resizer, const Image &src, const Image &dst) { call(seamlight_resizer_run, resizer.get(), &src, &dst); }
    /// Call it again, with the rows that it has not taken or with none, until it has taken all and gives none.
    Streamed stream(Resizer &resizer, const Image &src, const Image &dst) { return stream_from(resizer, &src, dst); }
    Streamed stream(Resizer &resizer, const Image &dst) { return stream_from(resizer, nullptr, dst); }
    Region tile_source(const Resizer &resizer, const Region &tile) {
        auto needed = defaults<Region>();
        call(seamlight_resizer_tile_source, resizer.get(), &tile, &needed);
        return needed;
    }
    void render_tile(Resizer &resizer, const Image &src, uint32_t src_x, uint32_t src_y, const Image &dst, uint32_t dst_x,
                     uint32_t dst_y) {
        call(seamlight_resizer_render_tile, resizer.get(), &src, src_x, src_y, &dst, dst_x, dst_y);
    }
    /// For a tile of a plan's result whose source is empty.
    void render_tile(Resizer &resizer, const Image &dst, uint32_t dst_x, uint32_t dst_y) {
        call(seamlight_resizer_render_tile, resizer.get(), nullptr, 0u, 0u, &dst, dst_x, dst_y);
    }

    seamlight_carve_report carve(const Image &src, const Image &dst, const Carving &options = defaults<Carving>()) {
        return reporting<seamlight_carve_report>(seamlight_carve, src, dst, options);
    }
    seamlight_carve_report erase(const Image &src, const Image &dst, const Carving &options = defaults<Carving>()) {
        return reporting<seamlight_carve_report>(seamlight_erase, src, dst, options);
    }
    seamlight_retarget_report retarget(const Image &src, const Image &dst,
                                       const Retargeting &options = defaults<Retargeting>()) {
        return reporting<seamlight_retarget_report>(seamlight_retarget, src, dst, options);
    }
    void step(const Image &src, const Image &dst, uint32_t mode, int8_t *mask_out = nullptr, uint8_t *seam_out = nullptr) {
        call(seamlight_step, &src, &dst, mode, mask_out, seam_out);
    }
    void energy_map(const Image &src, const Image &dst, const Carving &options = defaults<Carving>()) {
        call(seamlight_energy_map, &src, &dst, &options);
    }
    void importance_map(const Image &src, const Image &dst) { call(seamlight_importance_map, &src, &dst); }

    SubjectModel read_subject_model(const std::string &path) {
        return make<SubjectModel>(seamlight_subject_model_read, path.c_str());
    }
    SubjectModel load_subject_model(const void *data, size_t size) {
        return make<SubjectModel>(seamlight_subject_model_load, static_cast<const uint8_t *>(data), size);
    }
    void subject_mask(const SubjectModel &model, const Image &src, const Image &dst) {
        call(seamlight_subject_mask, model.get(), &src, &dst);
    }

    FaceModel read_face_model(const std::string &path) { return make<FaceModel>(seamlight_face_model_read, path.c_str()); }
    FaceModel load_face_model(const void *data, size_t size) {
        return make<FaceModel>(seamlight_face_model_load, static_cast<const uint8_t *>(data), size);
    }
    /// The surest first, ready for set_subjects().
    std::vector<Subject> find_faces(const FaceModel &model, const Image &src,
                                    const seamlight_face_options &options = defaults<seamlight_face_options>()) {
        constexpr uint32_t most = 4096;
        std::vector<Subject> faces(most, defaults<Subject>());
        uint32_t count = 0;
        call(seamlight_find_faces, model.get(), &src, &options, faces.data(), most, &count);
        faces.resize(count < most ? count : most);
        faces.shrink_to_fit();
        return faces;
    }

    Plan plan_carve(const Frames &frames, uint32_t width, uint32_t height, const Carving &options = defaults<Carving>()) {
        return of_frames<Plan>(seamlight_plan_carve, frames, width, height, &options);
    }
    Plan plan_erase(const Frames &frames, uint32_t width = 0, uint32_t height = 0,
                    const Carving &options = defaults<Carving>()) {
        return of_frames<Plan>(seamlight_plan_erase, frames, width, height, &options);
    }
    Plan plan_retarget(const Frames &frames, uint32_t width, uint32_t height,
                       const Retargeting &options = defaults<Retargeting>()) {
        return of_frames<Plan>(seamlight_plan_retarget, frames, width, height, &options);
    }
    void apply(const Plan &plan, const Image &src, const Image &dst) { call(seamlight_plan_apply, plan.get(), &src, &dst); }
    void apply(const Plan &plan, const Image &src, const Image &dst, const Applying &options) {
        call(seamlight_plan_apply_with, plan.get(), &src, &dst, &options);
    }
    /// `bounds` gets the part of the result that the layer reaches.
    Resizer resizer(const Plan &plan, const Image &src, const Image &dst, const Applying &options = defaults<Applying>(),
                    Region *bounds = nullptr) {
        if (bounds) *bounds = defaults<Region>();
        return make<Resizer>(seamlight_plan_resizer_new, plan.get(), &src, &dst, &options, bounds);
    }
    Plan scaled(const Plan &plan, uint32_t source_width, uint32_t source_height, uint32_t width, uint32_t height) {
        return make<Plan>(seamlight_plan_scaled, plan.get(), source_width, source_height, width, height);
    }
    std::vector<Point> map_points(const Plan &plan, std::vector<Point> points, bool inverse = false) {
        std::vector<double> values;
        std::vector<uint8_t> removed(points.size());
        for (const Point &point : points) values.insert(values.end(), {point.x, point.y});
        call(seamlight_plan_map_points, plan.get(), values.data(), points.size(), uint32_t{inverse}, removed.data());
        for (size_t at = 0; at < points.size(); at++) points[at] = {values[2 * at], values[2 * at + 1], removed[at] != 0};
        return points;
    }
    seamlight_plan_info info(const Plan &plan) {
        auto about = defaults<seamlight_plan_info>();
        call(seamlight_plan_get_info, plan.get(), &about, nullptr);
        return about;
    }
    /// What retargeting chose; all zeros for other plans.
    seamlight_retarget_report report(const Plan &plan) {
        auto chosen = defaults<seamlight_retarget_report>();
        call(seamlight_plan_get_info, plan.get(), nullptr, &chosen);
        return chosen;
    }
    std::vector<uint8_t> save(const Plan &plan) { return saved(seamlight_plan_save, plan.get()); }
    Plan load_plan(const void *data, size_t size) { return make<Plan>(seamlight_plan_load, data, size); }

    SeamOrder seam_order(const Frames &frames, uint32_t axis, uint32_t count, const Carving &options = defaults<Carving>()) {
        return of_frames<SeamOrder>(seamlight_seam_order_new, frames, axis, count, &options);
    }
    SeamOrder load_seam_order(const void *data, size_t size) { return make<SeamOrder>(seamlight_seam_order_load, data, size); }
    seamlight_seam_order_info info(const SeamOrder &order) {
        auto about = defaults<seamlight_seam_order_info>();
        call(seamlight_seam_order_get_info, order.get(), &about);
        return about;
    }
    void apply(const SeamOrder &order, const Image &src, const Image &dst) {
        call(seamlight_seam_order_apply, order.get(), &src, &dst);
    }
    void draw(const SeamOrder &order, const Image &src, const Image &dst, uint32_t count) {
        call(seamlight_seam_order_draw, order.get(), &src, &dst, count);
    }
    /// Where a seam crosses each row of the source; or each column, if the height changes.
    std::vector<uint32_t> seam(const SeamOrder &order, uint32_t index) {
        const seamlight_seam_order_info about = info(order);
        std::vector<uint32_t> positions(about.axis == SEAMLIGHT_AXIS_WIDTH ? about.height : about.width);
        call(seamlight_seam_order_get_seam, order.get(), index, positions.data(), positions.size());
        return positions;
    }
    uint64_t protected_lost(const SeamOrder &order, uint32_t length) {
        uint64_t lost = 0;
        call(seamlight_seam_order_protected_lost, order.get(), length, &lost);
        return lost;
    }
    std::vector<uint8_t> save(const SeamOrder &order) { return saved(seamlight_seam_order_save, order.get()); }

    Picture read(const std::string &path, const seamlight_read_options &options = defaults<seamlight_read_options>()) {
        return make<Picture>(seamlight_picture_read, path.c_str(), &options);
    }
    /// At the largest size that fits the box without enlarging; a side of 0 has no bound.
    Picture read_reduced(const std::string &path, uint32_t width, uint32_t height, const Resizing &resizing = defaults<Resizing>(),
                         const seamlight_read_options &options = defaults<seamlight_read_options>()) {
        return make<Picture>(seamlight_picture_read_reduced, path.c_str(), width, height, &options, &resizing);
    }
    Picture decode(const void *data, size_t size, const seamlight_read_options &options = defaults<seamlight_read_options>()) {
        return make<Picture>(seamlight_picture_decode, data, size, &options);
    }
    Picture picture_of(const Image &pixels) { return make<Picture>(seamlight_picture_from_image, &pixels); }
    Picture picture_like(const Picture &model, uint32_t width, uint32_t height) {
        return make<Picture>(seamlight_picture_new_like, model.get(), width, height);
    }
    void write(Picture &picture, const std::string &path,
               const seamlight_write_options &options = defaults<seamlight_write_options>()) {
        call(seamlight_picture_write, picture.get(), path.c_str(), &options);
    }
    std::vector<uint8_t> encode(Picture &picture, const seamlight_write_options &options = defaults<seamlight_write_options>()) {
        return collect<std::vector<uint8_t>>(seamlight_picture_encode, picture.get(), &options);
    }

  private:
    // On the heap, so that its address survives moving the context.
    struct Callbacks {
        std::function<bool(float)> report;
        std::function<void(uint32_t, const std::function<void(uint32_t)> &)> parallel_for;
        std::exception_ptr thrown;
    };
    std::unique_ptr<Callbacks> callbacks_;

    static void on_parallel_for(void *user, uint32_t count, void (*task)(void *, uint32_t), void *data) noexcept {
        static_cast<Callbacks *>(user)->parallel_for(count, [task, data](uint32_t index) { task(data, index); });
    }

    static int32_t on_progress(void *user, float done) noexcept {
        auto *callbacks = static_cast<Callbacks *>(user);
        try {
            return !callbacks->report(done);
        } catch (...) {
            callbacks->thrown = std::current_exception();
            return 1;
        }
    }

    template <class Function, class... Arguments> void call(Function function, Arguments... arguments) {
        check(function(get(), arguments...));
    }

    Streamed stream_from(Resizer &resizer, const Image *src, const Image &dst) {
        Streamed rows;
        call(seamlight_resizer_stream, resizer.get(), src, &dst, &rows.taken, &rows.given);
        return rows;
    }

    template <class Function, class Object> std::vector<uint8_t> saved(Function function, const Object *object) {
        size_t size = 0;
        call(function, object, nullptr, size, &size);
        std::vector<uint8_t> bytes(size);
        call(function, object, bytes.data(), size, &size);
        return bytes;
    }

    template <class Made, class Function, class... Arguments> Made make(Function function, Arguments... arguments) {
        decltype(std::declval<Made>().get()) made = nullptr;
        call(function, arguments..., &made);
        return Made(made);
    }

    template <class Made, class Function, class... Arguments>
    Made of_frames(Function function, const Frames &frames, Arguments... arguments) {
        std::vector<const Image *> pointers;
        for (const Image &frame : frames) pointers.push_back(&frame);
        return make<Made>(function, pointers.data(), static_cast<uint32_t>(pointers.size()), arguments...);
    }

    template <class Report, class Function, class Options>
    Report reporting(Function function, const Image &src, const Image &dst, Options options) {
        auto own = defaults<Report>();
        if (!options.report) options.report = &own;
        call(function, &src, &dst, &options);
        return *options.report;
    }

    template <class Bytes, class Function, class... Arguments> Bytes collect(Function function, Arguments... arguments) {
        auto take = [](void *user, const void *data, size_t size) noexcept -> int32_t {
            try {
                auto *first = static_cast<const typename Bytes::value_type *>(data);
                static_cast<Bytes *>(user)->assign(first, first + size);
                return 0;
            } catch (const std::bad_alloc &) {
                return 1;
            }
        };
        Bytes bytes;
        call(function, arguments..., +take, &bytes);
        return bytes;
    }
};

} // namespace seamlight

#endif // SEAMLIGHT_HPP
