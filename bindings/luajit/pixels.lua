-- c_examples/pixels.c in LuaJIT: luajit pixels.lua
local ffi = require("ffi")

-- Zero is each field's default, so a struct may stop after the last field that it needs.
ffi.cdef([[
typedef struct { size_t struct_size; uint32_t width, height; void *data; uint32_t layout, sample; } image;
typedef struct { size_t struct_size; float sharpness; uint32_t level_contrast; } downscale_options;
void *seamlight_context_new(void);
void seamlight_context_free(void *context);
const char *seamlight_last_error(const void *context);
int32_t seamlight_carve(void *context, const image *src, const image *dst, const void *options);
int32_t seamlight_downscale(void *context, const image *src, const image *dst, const downscale_options *options);
]])
local library = ffi.load("seamlight")
local LAYOUT_RGB = 1

-- A struct does not keep its pixels alive, so the table holds both.
local function rgb(width, height)
    local pixels = ffi.new("uint8_t[?]", width * height * 3)
    return { pixels = pixels, image = ffi.new("image", ffi.sizeof("image"), width, height, pixels, LAYOUT_RGB) }
end

local source, carved, reduced = rgb(48, 32), rgb(36, 32), rgb(9, 8)
for i = 0, ffi.sizeof(source.pixels) - 1 do source.pixels[i] = math.floor(i * i / 7) % 256 end

local context = ffi.gc(library.seamlight_context_new(), library.seamlight_context_free)
local function check(status)
    if status ~= 0 then error(ffi.string(library.seamlight_last_error(context))) end
end
check(library.seamlight_carve(context, source.image, carved.image, nil))
local options = ffi.new("downscale_options", ffi.sizeof("downscale_options"), 1.5)
check(library.seamlight_downscale(context, carved.image, reduced.image, options))
for i = 0, ffi.sizeof(reduced.pixels) - 1 do io.write(string.format("%02x", reduced.pixels[i])) end
