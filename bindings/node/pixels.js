// c_examples/pixels.c in Node: npm install && node pixels.js
const koffi = require("koffi");

const library = koffi.load(process.platform === "win32" ? "seamlight.dll" : "libseamlight.so.1");
// Zero is each field's default, so a struct may stop after the last field that it needs.
const Image = koffi.struct("Image", {
  struct_size: "size_t", width: "uint32_t", height: "uint32_t", data: "void *", layout: "uint32_t", sample: "uint32_t",
});
const Options = koffi.struct("Options", { struct_size: "size_t", sharpness: "float", level_contrast: "uint32_t" });
const LAYOUT_RGB = 1;

const context = library.func("void *seamlight_context_new()")();
const lastError = library.func("const char *seamlight_last_error(void *)");
const carve = library.func("int32_t seamlight_carve(void *, const Image *, const Image *, void *)");
const downscale = library.func("int32_t seamlight_downscale(void *, const Image *, const Image *, const Options *)");

function rgb(width, height) {
  const data = Buffer.alloc(width * height * 3);
  return { struct_size: koffi.sizeof(Image), width, height, data, layout: LAYOUT_RGB, sample: 0 };
}

const [source, carved, reduced] = [rgb(48, 32), rgb(36, 32), rgb(9, 8)];
source.data.forEach((_, i) => (source.data[i] = Math.floor((i * i) / 7) % 256));
const options = { struct_size: koffi.sizeof(Options), sharpness: 1.5, level_contrast: 0 };
try {
  if (carve(context, source, carved, null) || downscale(context, carved, reduced, options)) {
    throw new Error(lastError(context));
  }
  process.stdout.write(reduced.data.toString("hex"));
} finally {
  library.func("void seamlight_context_free(void *)")(context);
}
