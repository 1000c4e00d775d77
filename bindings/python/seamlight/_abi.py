"""The C API's declarations, generated from seamlight.h by tools/update-header. Do not edit."""

# ruff: noqa: E501
# fmt: off
from __future__ import annotations

import ctypes
from typing import Any, Literal, get_args


class Struct(ctypes.Structure):
    """Fills in struct_size; positional values start at the field after it."""

    def __init__(self, *first_fields: object, **values: object) -> None:
        super().__init__(ctypes.sizeof(self), *first_fields, **values)


OK = 0
ERROR_INVALID_ARGUMENT = 1
ERROR_OUT_OF_MEMORY = 2
ERROR_CANCELLED = 3
ERROR_UNSUPPORTED = 4
ERROR_IO = 5
ERROR_BAD_DATA = 6
ERROR_TOO_LARGE = 7
ERROR_INTERNAL = 8
MAX_SIDE = 1048576
LAYOUT_RGBA = 0
LAYOUT_RGB = 1
LAYOUT_BGRA = 2
LAYOUT_BGR = 3
LAYOUT_ARGB = 4
LAYOUT_ABGR = 5
LAYOUT_GRAY = 6
LAYOUT_GRAY_ALPHA = 7
LAYOUT_CMYK = 8
LAYOUT_CMYKA = 9
LAYOUT_PLAIN = 256
MAX_CHANNELS = 16
SAMPLE_U8 = 0
SAMPLE_U16 = 1
SAMPLE_U15 = 2
SAMPLE_F32 = 3
SAMPLE_F16 = 4
ALPHA_STRAIGHT = 0
ALPHA_PREMULTIPLIED = 1
ALPHA_IGNORED = 2
TRANSFER_SRGB = 0
TRANSFER_LINEAR = 1
TRANSFER_GAMMA_22 = 2
TRANSFER_GAMMA_18 = 3
TRANSFER_CUSTOM = 4
EDGE_CUT = 0
EDGE_CLAMP = 1
EDGE_WRAP = 2
EDGE_REFLECT = 3
EDGE_ZERO = 4
FILTER_LANCZOS3 = 0
FILTER_NEAREST = 1
FILTER_AREA = 2
FILTER_AREA_ROUNDED = 3
FILTER_BILINEAR = 4
FILTER_BICUBIC = 5
FILTER_MITCHELL = 6
FILTER_MAGIC_KERNEL_SHARP = 7
FILTER_AUTO = 8
ENERGY_FORWARD = 0
ENERGY_GRADIENT = 1
ENERGY_GRADIENT_L1 = 2
ENERGY_NEIGHBOURS = 3
ENERGY_ROBERTS = 4
ENERGY_PREWITT = 5
ENERGY_SOBEL = 6
ENERGY_LAPLACIAN = 7
ENERGY_LOG = 8
ENERGY_ENTROPY = 9
ENERGY_HOG = 10
ENERGY_SALIENCY = 11
DENOISE_NONE = 0
DENOISE_BOX = 1
DENOISE_MEDIAN = 2
DENOISE_GAUSSIAN = 3
ORDER_WIDTH_FIRST = 0
ORDER_HEIGHT_FIRST = 1
ORDER_INTERLEAVED = 2
DIRECTION_AUTO = 0
DIRECTION_WIDTH = 1
DIRECTION_HEIGHT = 2
STEP_LIMIT_STRAIGHT = -1
AXIS_WIDTH = 0
AXIS_HEIGHT = 1
STEP_HORIZONTAL_SHRINK = 0
STEP_VERTICAL_SHRINK = 1
STEP_HORIZONTAL_EXPAND = 2
STEP_VERTICAL_EXPAND = 3
METHOD_AUTO = 0
METHOD_CROP = 1
METHOD_WARP = 2
RETARGET_STEP_SCALE = 0
RETARGET_STEP_CROP = 1
RETARGET_STEP_MILD_WARP = 2
RETARGET_STEP_WARP = 3
SCALER_SCALE2X = 0
SCALER_SCALE3X = 1
SCALER_SCALE4X = 2
SCALER_EAGLE = 3
SCALER_2XSAI = 4
SCALER_HQ2X = 5
SCALER_HQ3X = 6
SCALER_HQ4X = 7
SCALER_DEPIXELIZE = 8
FORMAT_AUTO = 0
FORMAT_PNG = 1
FORMAT_JPEG = 2
FORMAT_BMP = 3
FORMAT_TIFF = 4
FORMAT_WEBP = 5
FORMAT_GIF = 6
GEOMETRY_AUTO = 0
GEOMETRY_SCALED = 1
GEOMETRY_REARRANGED = 2

# The names of each group of constants, in the order of their values.
LayoutName = Literal["rgba", "rgb", "bgra", "bgr", "argb", "abgr", "gray", "gray-alpha", "cmyk", "cmyka"]
LAYOUTS: tuple[str, ...] = get_args(LayoutName)
SampleName = Literal["u8", "u16", "u15", "f32", "f16"]
SAMPLES: tuple[str, ...] = get_args(SampleName)
AlphaName = Literal["straight", "premultiplied", "ignored"]
ALPHAS: tuple[str, ...] = get_args(AlphaName)
TransferName = Literal["srgb", "linear", "gamma-2.2", "gamma-1.8", "custom"]
TRANSFERS: tuple[str, ...] = get_args(TransferName)
EdgeName = Literal["cut", "clamp", "wrap", "reflect", "zero"]
EDGES: tuple[str, ...] = get_args(EdgeName)
FilterName = Literal["lanczos3", "nearest", "area", "area-rounded", "bilinear", "bicubic", "mitchell", "magic-kernel-sharp", "auto"]
FILTERS: tuple[str, ...] = get_args(FilterName)
EnergyName = Literal["forward", "gradient", "gradient-l1", "neighbours", "roberts", "prewitt", "sobel", "laplacian", "log", "entropy", "hog", "saliency"]
ENERGIES: tuple[str, ...] = get_args(EnergyName)
DenoiseName = Literal["none", "box", "median", "gaussian"]
DENOISERS: tuple[str, ...] = get_args(DenoiseName)
OrderName = Literal["width-first", "height-first", "interleaved"]
ORDERS: tuple[str, ...] = get_args(OrderName)
DirectionName = Literal["auto", "width", "height"]
DIRECTIONS: tuple[str, ...] = get_args(DirectionName)
AxisName = Literal["width", "height"]
AXES: tuple[str, ...] = get_args(AxisName)
StepName = Literal["horizontal-shrink", "vertical-shrink", "horizontal-expand", "vertical-expand"]
STEPS: tuple[str, ...] = get_args(StepName)
MethodName = Literal["auto", "crop", "warp"]
METHODS: tuple[str, ...] = get_args(MethodName)
RetargetStepName = Literal["scale", "crop", "mild-warp", "warp"]
RETARGET_STEPS: tuple[str, ...] = get_args(RetargetStepName)
ScalerName = Literal["scale2x", "scale3x", "scale4x", "eagle", "2xsai", "hq2x", "hq3x", "hq4x", "depixelize"]
SCALERS: tuple[str, ...] = get_args(ScalerName)
FormatName = Literal["auto", "png", "jpeg", "bmp", "tiff", "webp", "gif"]
FORMATS: tuple[str, ...] = get_args(FormatName)
GeometryName = Literal["auto", "scaled", "rearranged"]
GEOMETRIES: tuple[str, ...] = get_args(GeometryName)


class Image(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("width", ctypes.c_uint32),
        ("height", ctypes.c_uint32),
        ("data", ctypes.c_void_p),
        ("layout", ctypes.c_uint32),
        ("sample", ctypes.c_uint32),
        ("alpha", ctypes.c_uint32),
        ("transfer", ctypes.c_uint32),
        ("row_stride", ctypes.c_ssize_t),
        ("pixel_stride", ctypes.c_ssize_t),
        ("channel_stride", ctypes.c_ssize_t),
        ("curves", ctypes.c_void_p),
    ]


class DownscaleOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("sharpness", ctypes.c_float),
        ("level_contrast", ctypes.c_uint32),
        ("sharpen_luminance", ctypes.c_uint32),
        ("reserved", ctypes.c_uint32),
        ("edge_x", ctypes.c_uint32),
        ("edge_y", ctypes.c_uint32),
        ("alpha_coverage", ctypes.c_float),
        ("reserved2", ctypes.c_uint32),
    ]


class ResizeOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("filter", ctypes.c_uint32),
        ("fixed_window", ctypes.c_uint32),
        ("stored_values", ctypes.c_uint32),
        ("anti_ringing", ctypes.c_uint32),
        ("sharpness", ctypes.c_float),
        ("level_contrast", ctypes.c_uint32),
        ("sharpen_luminance", ctypes.c_uint32),
        ("reserved", ctypes.c_uint32),
        ("source_x", ctypes.c_double),
        ("source_y", ctypes.c_double),
        ("source_width", ctypes.c_double),
        ("source_height", ctypes.c_double),
        ("edge_x", ctypes.c_uint32),
        ("edge_y", ctypes.c_uint32),
        ("alpha_coverage", ctypes.c_float),
        ("reserved2", ctypes.c_uint32),
    ]


class AffineOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("matrix", ctypes.c_double * 6),
        ("filter", ctypes.c_uint32),
        ("stored_values", ctypes.c_uint32),
        ("fill", ctypes.c_float * 4),
        ("fill_alpha", ctypes.c_float),
        ("reserved", ctypes.c_uint32),
    ]


class Region(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("x", ctypes.c_uint32),
        ("y", ctypes.c_uint32),
        ("width", ctypes.c_uint32),
        ("height", ctypes.c_uint32),
    ]


class CarveReport(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("protected_lost", ctypes.c_uint64),
        ("marked_left", ctypes.c_uint64),
    ]


class CarveOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("energy", ctypes.c_uint32),
        ("draft", ctypes.c_uint32),
        ("denoise", ctypes.c_uint32),
        ("static_energy", ctypes.c_uint32),
        ("order", ctypes.c_uint32),
        ("step_limit", ctypes.c_int32),
        ("rigidity", ctypes.c_float),
        ("bias_strength", ctypes.c_float),
        ("bias_only", ctypes.c_uint32),
        ("auto_protect", ctypes.c_uint32),
        ("amplify", ctypes.c_float),
        ("reserved", ctypes.c_uint32),
        ("rigidity_map", ctypes.POINTER(Image)),
        ("bias", ctypes.POINTER(Image)),
        ("report", ctypes.POINTER(CarveReport)),
        ("direction", ctypes.c_uint32),
        ("straight_lines", ctypes.c_uint32),
    ]


class SeamOrderInfo(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("width", ctypes.c_uint32),
        ("height", ctypes.c_uint32),
        ("axis", ctypes.c_uint32),
        ("seam_count", ctypes.c_uint32),
    ]


class RetargetReport(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("scale", ctypes.c_double),
        ("crop_x", ctypes.c_double),
        ("crop_y", ctypes.c_double),
        ("crop_width", ctypes.c_double),
        ("crop_height", ctypes.c_double),
        ("cropped", ctypes.c_double),
        ("carved", ctypes.c_double),
        ("warped", ctypes.c_double),
        ("stretched", ctypes.c_double),
        ("protected_lost", ctypes.c_uint64),
        ("marked_left", ctypes.c_uint64),
        ("step", ctypes.c_uint32),
        ("subjects", ctypes.c_uint32),
        ("subjects_cut", ctypes.c_uint32),
        ("subjects_harmed", ctypes.c_uint32),
    ]


class RetargetOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("method", ctypes.c_uint32),
        ("stretch", ctypes.c_float),
        ("report", ctypes.POINTER(RetargetReport)),
        ("previous", ctypes.c_void_p),
        ("min_kept", ctypes.c_float),
        ("has_focus", ctypes.c_uint32),
        ("focus_x", ctypes.c_float),
        ("focus_y", ctypes.c_float),
    ]


class Subject(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("x", ctypes.c_float),
        ("y", ctypes.c_float),
        ("width", ctypes.c_float),
        ("height", ctypes.c_float),
        ("weight", ctypes.c_float),
        ("face", ctypes.c_uint32),
        ("score", ctypes.c_float),
        ("reserved", ctypes.c_uint32),
    ]


class FaceOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("min_score", ctypes.c_float),
        ("full_size", ctypes.c_uint32),
    ]


class ApplyOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("resize", ctypes.POINTER(ResizeOptions)),
        ("has_offset", ctypes.c_uint32),
        ("offset_x", ctypes.c_int32),
        ("offset_y", ctypes.c_int32),
        ("reserved", ctypes.c_uint32),
    ]


class PlanInfo(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("source_width", ctypes.c_uint32),
        ("source_height", ctypes.c_uint32),
        ("has_seams", ctypes.c_uint32),
        ("is_retargeted", ctypes.c_uint32),
        ("protected_lost", ctypes.c_uint64),
        ("marked_left", ctypes.c_uint64),
    ]


class ReadOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("max_pixels", ctypes.c_uint64),
        ("native", ctypes.c_uint32),
        ("reserved", ctypes.c_uint32),
    ]


class WriteOptions(Struct):
    _fields_ = [
        ("struct_size", ctypes.c_size_t),
        ("format", ctypes.c_uint32),
        ("quality", ctypes.c_uint32),
        ("strip", ctypes.c_uint32),
        ("background", ctypes.c_uint32),
        ("lossy", ctypes.c_uint32),
        ("geometry", ctypes.c_uint32),
    ]


# Each function's restype and argtypes.
FUNCTIONS: dict[str, tuple[Any, list[Any]]] = {
    "seamlight_version": (ctypes.c_uint32, []),
    "seamlight_version_string": (ctypes.c_char_p, []),
    "seamlight_status_name": (ctypes.c_char_p, [ctypes.c_int32]),
    "seamlight_context_new": (ctypes.c_void_p, []),
    "seamlight_context_free": (None, [ctypes.c_void_p]),
    "seamlight_last_error": (ctypes.c_char_p, [ctypes.c_void_p]),
    "seamlight_set_threads": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_uint32]),
    "seamlight_set_parallel_for": (ctypes.c_int32, [ctypes.c_void_p, ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_uint32, ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_uint32), ctypes.c_void_p), ctypes.c_void_p]),
    "seamlight_set_allocator": (ctypes.c_int32, [ctypes.c_void_p, ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t), ctypes.CFUNCTYPE(None, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t), ctypes.c_void_p]),
    "seamlight_set_memory_limit": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_uint64]),
    "seamlight_set_progress": (ctypes.c_int32, [ctypes.c_void_p, ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_float), ctypes.c_void_p]),
    "seamlight_cancel": (None, [ctypes.c_void_p]),
    "seamlight_cancel_all": (None, [ctypes.c_void_p]),
    "seamlight_resume": (None, [ctypes.c_void_p]),
    "seamlight_set_mask": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_ssize_t]),
    "seamlight_simd_level": (ctypes.c_char_p, []),
    "seamlight_curves_new": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.c_float), ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_curves_free": (None, [ctypes.c_void_p]),
    "seamlight_set_curves": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.c_float), ctypes.c_uint32, ctypes.c_uint32]),
    "seamlight_convert": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_downscale": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(DownscaleOptions)]),
    "seamlight_resize": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ResizeOptions)]),
    "seamlight_affine": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(AffineOptions)]),
    "seamlight_resize_memory": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ResizeOptions), ctypes.POINTER(ctypes.c_uint64)]),
    "seamlight_resizer_new": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ResizeOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_resizer_free": (None, [ctypes.c_void_p]),
    "seamlight_resizer_run": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_resizer_stream": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ctypes.c_uint32), ctypes.POINTER(ctypes.c_uint32)]),
    "seamlight_resizer_restart": (None, [ctypes.c_void_p]),
    "seamlight_resizer_tile_source": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Region), ctypes.POINTER(Region)]),
    "seamlight_resizer_render_tile": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(Image), ctypes.c_uint32, ctypes.c_uint32]),
    "seamlight_carve": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(CarveOptions)]),
    "seamlight_erase": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(CarveOptions)]),
    "seamlight_energy_map": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(CarveOptions)]),
    "seamlight_seam_order_new": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(Image)), ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(CarveOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_seam_order_free": (None, [ctypes.c_void_p]),
    "seamlight_seam_order_get_info": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(SeamOrderInfo)]),
    "seamlight_seam_order_get_seam": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.POINTER(ctypes.c_uint32), ctypes.c_size_t]),
    "seamlight_seam_order_protected_lost": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.POINTER(ctypes.c_uint64)]),
    "seamlight_seam_order_apply": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_seam_order_draw": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.c_uint32]),
    "seamlight_seam_order_save": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_size_t)]),
    "seamlight_seam_order_load": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_step": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.c_uint32, ctypes.c_void_p, ctypes.c_void_p]),
    "seamlight_retarget": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(RetargetOptions)]),
    "seamlight_plan_retarget": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(Image)), ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(RetargetOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_importance_map": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_set_subjects": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Subject), ctypes.c_uint32]),
    "seamlight_set_importance": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image)]),
    "seamlight_face_model_read": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_face_model_load": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_face_model_free": (None, [ctypes.c_void_p]),
    "seamlight_set_face_model": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p]),
    "seamlight_find_faces": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(FaceOptions), ctypes.POINTER(Subject), ctypes.c_uint32, ctypes.POINTER(ctypes.c_uint32)]),
    "seamlight_subject_model_read": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_char_p, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_subject_model_load": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_subject_model_free": (None, [ctypes.c_void_p]),
    "seamlight_set_subject_model": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p]),
    "seamlight_subject_mask": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_plan_carve": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(Image)), ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(CarveOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_plan_erase": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(ctypes.POINTER(Image)), ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(CarveOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_plan_free": (None, [ctypes.c_void_p]),
    "seamlight_plan_width": (ctypes.c_uint32, [ctypes.c_void_p]),
    "seamlight_plan_height": (ctypes.c_uint32, [ctypes.c_void_p]),
    "seamlight_plan_apply": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image)]),
    "seamlight_plan_apply_with": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ApplyOptions)]),
    "seamlight_plan_resizer_new": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.POINTER(ApplyOptions), ctypes.POINTER(Region), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_plan_scaled": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_plan_map_points": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(ctypes.c_double), ctypes.c_size_t, ctypes.c_uint32, ctypes.c_void_p]),
    "seamlight_plan_get_info": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(PlanInfo), ctypes.POINTER(RetargetReport)]),
    "seamlight_plan_save": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_size_t)]),
    "seamlight_plan_load": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_scaler_factor": (ctypes.c_uint32, [ctypes.c_uint32]),
    "seamlight_pixel_art": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(Image), ctypes.c_uint32]),
    "seamlight_depixelize_to_svg": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.c_uint32, ctypes.c_uint32, ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t), ctypes.c_void_p]),
    "seamlight_picture_read": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_char_p, ctypes.POINTER(ReadOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_picture_read_reduced": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_char_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(ReadOptions), ctypes.POINTER(ResizeOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_picture_decode": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t, ctypes.POINTER(ReadOptions), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_picture_from_image": (ctypes.c_int32, [ctypes.c_void_p, ctypes.POINTER(Image), ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_picture_new_like": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_uint32, ctypes.c_uint32, ctypes.POINTER(ctypes.c_void_p)]),
    "seamlight_picture_free": (None, [ctypes.c_void_p]),
    "seamlight_picture_frame_count": (ctypes.c_uint32, [ctypes.c_void_p]),
    "seamlight_picture_frame": (ctypes.POINTER(Image), [ctypes.c_void_p, ctypes.c_uint32]),
    "seamlight_picture_delay": (ctypes.c_double, [ctypes.c_void_p, ctypes.c_uint32]),
    "seamlight_picture_warnings": (ctypes.c_char_p, [ctypes.c_void_p]),
    "seamlight_picture_losses": (ctypes.c_char_p, [ctypes.c_void_p]),
    "seamlight_picture_is_lossy": (ctypes.c_uint32, [ctypes.c_void_p]),
    "seamlight_picture_curves": (ctypes.c_void_p, [ctypes.c_void_p]),
    "seamlight_picture_face": (ctypes.POINTER(ctypes.c_uint32), [ctypes.c_void_p, ctypes.c_uint32]),
    "seamlight_picture_write": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.c_char_p, ctypes.POINTER(WriteOptions)]),
    "seamlight_picture_encode": (ctypes.c_int32, [ctypes.c_void_p, ctypes.c_void_p, ctypes.POINTER(WriteOptions), ctypes.CFUNCTYPE(ctypes.c_int32, ctypes.c_void_p, ctypes.c_void_p, ctypes.c_size_t), ctypes.c_void_p]),
}
