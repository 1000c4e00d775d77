//! The system's libheif, loaded when it is first needed, behind types that free what they hold.
//!
//! It is not linked: its licence is the LGPL, and most users have no file that needs it. The signatures are
//! those of `heif.h`.

use std::ffi::{CStr, OsString, c_char, c_int, c_void};
use std::marker::PhantomData;
use std::ptr::{null, null_mut};
use std::sync::LazyLock;

use libloading::Library;

/// Names the library's file, for systems that keep it in an unusual place.
const VARIABLE: &str = "SEAMLIGHT_LIBHEIF";

const NAMES: &[&str] = if cfg!(windows) {
    &["libheif.dll", "heif.dll"]
} else if cfg!(target_os = "macos") {
    &[
        "libheif.1.dylib",
        "/opt/homebrew/lib/libheif.1.dylib",
        "/usr/local/lib/libheif.1.dylib",
        "/opt/local/lib/libheif.1.dylib",
    ]
} else {
    &["libheif.so.1", "/usr/local/lib/libheif.so.1", "/usr/local/lib64/libheif.so.1"]
};

const HOW_TO_INSTALL: &str = if cfg!(windows) {
    "put libheif.dll and the DLLs that it needs beside the program"
} else if cfg!(target_os = "macos") {
    "install it with `brew install libheif`"
} else {
    "install the package libheif1 (Debian, Ubuntu) or libheif (others)"
};

const COLORSPACE_RGB: c_int = 1;
const COLORSPACE_MONOCHROME: c_int = 2;
const CHROMA_MONOCHROME: c_int = 0;
const CHANNEL_LUMA: c_int = 0;
const CHANNEL_INTERLEAVED: c_int = 10;
/// Leaves alpha and depth out of the auxiliary images.
const OMIT_ALPHA_AND_DEPTH: c_int = 2 | 4;
const UNSUPPORTED_FEATURE: c_int = 4;
const UNSUPPORTED_CODEC: c_int = 3000;
const PLUGIN_LOADING_ERROR: c_int = 11;

/// A `heif_context`, `heif_image_handle` or `heif_image`.
type Object = *mut c_void;

#[repr(C)]
struct Status {
    code: c_int,
    subcode: c_int,
    message: *const c_char,
}

impl Status {
    fn check(self) -> Result<(), String> {
        if self.code == 0 {
            return Ok(());
        }
        // SAFETY: libheif gives a message that lasts until the next call on the object.
        let message = unsafe { text(self.message) };
        Err(match (self.code, self.subcode) {
            (UNSUPPORTED_FEATURE, UNSUPPORTED_CODEC) | (PLUGIN_LOADING_ERROR, _) => format!(
                "libheif has no decoder for it; install libheif-plugin-libde265 for HEIC, or libheif-plugin-dav1d for AVIF ({message})"
            ),
            _ => format!("libheif says: {}", message.trim()),
        })
    }
}

/// # Safety
/// `pointer` is null or a C string.
unsafe fn text(pointer: *const c_char) -> String {
    if pointer.is_null() {
        String::new()
    } else {
        // SAFETY: the caller's promise.
        unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into()
    }
}

/// The start of `heif_color_profile_nclx`, which holds H.273 codes.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Nclx {
    version: u8,
    pub primaries: c_int,
    pub transfer: c_int,
    matrix: c_int,
    pub full_range: u8,
}

/// The start of `heif_security_limits`, which came with release 1.19. A limit of 0 is none.
#[repr(C)]
struct SecurityLimits {
    version: u8,
    image_pixels: u64,
    tiles: u64,
    bayer_pattern_pixels: u32,
    items: u32,
    profile_bytes: u32,
    block_bytes: u64,
    components: u32,
    extents_per_item: u32,
    entity_group_size: u32,
    children_per_box: u32,
    /// From version 2 on.
    total_bytes: u64,
}

/// Phones store a tile of 512x512 as an item, so this serves far more pixels than we take by default.
const MOST_ITEMS: u32 = 20_000;

/// Declares the table of functions. Each field is the C function of its name, after `heif_`.
macro_rules! functions {
    ($($name:ident($($argument:ty),*) $(-> $result:ty)?;)*) => {
        #[allow(non_snake_case, reason = "the names are those of heif.h")]
        struct Functions {
            $($name: unsafe extern "C" fn($($argument),*) $(-> $result)?,)*
            security_limits: Option<unsafe extern "C" fn(Object) -> *mut SecurityLimits>,
            _library: Library,
        }

        impl Functions {
            fn find_in(library: Library) -> Result<Self, libloading::Error> {
                Ok(Self {
                    // SAFETY: the type is the one that heif.h declares, and the library stays loaded.
                    $($name: *unsafe { library.get(concat!("heif_", stringify!($name)).as_bytes()) }?,)*
                    // SAFETY: as above.
                    security_limits: unsafe { library.get(b"heif_context_get_security_limits") }.ok().map(|found| *found),
                    _library: library,
                })
            }
        }
    };
}

functions! {
    context_alloc() -> Object;
    context_free(Object);
    context_read_from_memory_without_copy(Object, *const u8, usize, *const c_void) -> Status;
    context_get_number_of_top_level_images(Object) -> c_int;
    context_get_primary_image_handle(Object, *mut Object) -> Status;
    context_set_maximum_image_size_limit(Object, c_int);
    image_handle_release(Object);
    image_handle_get_width(Object) -> c_int;
    image_handle_get_height(Object) -> c_int;
    image_handle_get_ispe_width(Object) -> c_int;
    image_handle_get_ispe_height(Object) -> c_int;
    image_handle_has_alpha_channel(Object) -> c_int;
    image_handle_is_premultiplied_alpha(Object) -> c_int;
    image_handle_get_luma_bits_per_pixel(Object) -> c_int;
    image_handle_has_depth_image(Object) -> c_int;
    image_handle_get_number_of_auxiliary_images(Object, c_int) -> c_int;
    image_handle_get_list_of_metadata_block_IDs(Object, *const c_char, *mut u32, c_int) -> c_int;
    image_handle_get_metadata_content_type(Object, u32) -> *const c_char;
    image_handle_get_metadata_size(Object, u32) -> usize;
    image_handle_get_metadata(Object, u32, *mut u8) -> Status;
    image_handle_get_raw_color_profile_size(Object) -> usize;
    image_handle_get_raw_color_profile(Object, *mut u8) -> Status;
    image_handle_get_nclx_color_profile(Object, *mut *mut Nclx) -> Status;
    nclx_color_profile_free(*mut Nclx);
    decode_image(Object, *mut Object, c_int, c_int, *const c_void) -> Status;
    image_release(Object);
    image_get_width(Object, c_int) -> c_int;
    image_get_height(Object, c_int) -> c_int;
    image_get_bits_per_pixel(Object, c_int) -> c_int;
    image_get_bits_per_pixel_range(Object, c_int) -> c_int;
    image_get_plane_readonly(Object, c_int, *mut c_int) -> *const u8;
    image_get_nclx_color_profile(Object, *mut *mut Nclx) -> Status;
}

static FUNCTIONS: LazyLock<Result<Functions, String>> = LazyLock::new(load);

fn load() -> Result<Functions, String> {
    let named = std::env::var_os(VARIABLE).filter(|name| !name.is_empty());
    let names = named.map_or_else(|| NAMES.iter().map(OsString::from).collect(), |name| vec![name]);
    // SAFETY: loading runs libheif's initialisers, as linking to it would.
    let attempts = names.iter().map(|name| unsafe { Library::new(name) });
    let library = attempts.reduce(Result::or).expect("there is a name").map_err(|error| {
        format!("it needs libheif; {HOW_TO_INSTALL}, or name the library's file in {VARIABLE} ({error})")
    })?;
    // SAFETY: the type is that of heif.h, and null asks for the defaults. The call loads the decoders'
    // plug-ins; older releases have neither. One that fails to load shows when a file needs it.
    unsafe {
        if let Ok(init) = library.get::<unsafe extern "C" fn(*const c_void) -> Status>(b"heif_init") {
            init(null());
        }
    }
    Functions::find_in(library).map_err(|error| format!("it needs a newer libheif ({error})"))
}

/// An object of libheif, and the function that frees it.
struct Owned(Object, unsafe extern "C" fn(Object));

impl Drop for Owned {
    fn drop(&mut self) {
        if !self.0.is_null() {
            // SAFETY: libheif made the object, and this is its only owner.
            unsafe { self.1(self.0) }
        }
    }
}

/// What a file says of its main image.
pub struct Facts {
    /// The pixels that must be decoded, which a crop may make more than those shown.
    pub width: u32,
    pub height: u32,
    pub bits: u32,
    pub has_alpha: bool,
    pub is_premultiplied: bool,
    pub other_images: usize,
    pub has_depth_map: bool,
    /// Gain maps and mattes.
    pub auxiliary_images: usize,
}

/// A parsed file, which reads from the bytes that it was given.
pub struct File<'a> {
    heif: &'static Functions,
    main_image: Owned,
    context: Owned,
    bytes: PhantomData<&'a [u8]>,
}

impl<'a> File<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, String> {
        let heif = FUNCTIONS.as_ref()?;
        let mut main_image = Owned(null_mut(), heif.image_handle_release);
        // SAFETY: the context is checked before it is used, and `bytes` outlive it.
        unsafe {
            let context = Owned((heif.context_alloc)(), heif.context_free);
            if context.0.is_null() {
                return Err("libheif is out of memory".into());
            }
            // The caller checks the size against its own limit before it decodes.
            if let Some(limits) =
                heif.security_limits.map(|get| get(context.0)).filter(|limits| !limits.is_null())
            {
                ((*limits).image_pixels, (*limits).items, (*limits).children_per_box) =
                    (0, MOST_ITEMS, MOST_ITEMS);
            }
            (heif.context_read_from_memory_without_copy)(context.0, bytes.as_ptr(), bytes.len(), null())
                .check()?;
            (heif.context_get_primary_image_handle)(context.0, &mut main_image.0).check()?;
            Ok(Self { heif, main_image, context, bytes: PhantomData })
        }
    }

    pub fn facts(&self) -> Facts {
        let (heif, image) = (self.heif, self.main_image.0);
        // SAFETY: these calls only read objects that `self` keeps alive.
        unsafe {
            let area = |(width, height): (u32, u32)| u64::from(width) * u64::from(height);
            let shown =
                ((heif.image_handle_get_width)(image) as u32, (heif.image_handle_get_height)(image) as u32);
            let stored = (
                (heif.image_handle_get_ispe_width)(image) as u32,
                (heif.image_handle_get_ispe_height)(image) as u32,
            );
            let (width, height) = if area(stored) > area(shown) { stored } else { shown };
            Facts {
                width,
                height,
                bits: (heif.image_handle_get_luma_bits_per_pixel)(image).max(8) as u32,
                has_alpha: (heif.image_handle_has_alpha_channel)(image) != 0,
                is_premultiplied: (heif.image_handle_is_premultiplied_alpha)(image) != 0,
                other_images: (heif.context_get_number_of_top_level_images)(self.context.0).max(1) as usize
                    - 1,
                has_depth_map: (heif.image_handle_has_depth_image)(image) != 0,
                auxiliary_images: (heif.image_handle_get_number_of_auxiliary_images)(
                    image,
                    OMIT_ALPHA_AND_DEPTH,
                )
                .max(0) as usize,
            }
        }
    }

    /// The first metadata block of this item type and content type.
    pub fn metadata(&self, item_type: &CStr, content_type: &str) -> Option<Vec<u8>> {
        let (heif, image, mut ids) = (self.heif, self.main_image.0, [0u32; 16]);
        // SAFETY: each buffer has the size that libheif is told, or that it asks for.
        unsafe {
            let count = (heif.image_handle_get_list_of_metadata_block_IDs)(
                image,
                item_type.as_ptr(),
                ids.as_mut_ptr(),
                16,
            );
            let fits =
                |&id: &u32| text((heif.image_handle_get_metadata_content_type)(image, id)) == content_type;
            let id = ids.into_iter().take(count.max(0) as usize).find(fits)?;
            let mut block = vec![0; (heif.image_handle_get_metadata_size)(image, id)];
            (heif.image_handle_get_metadata)(image, id, block.as_mut_ptr()).check().ok().map(|()| block)
        }
    }

    pub fn icc_profile(&self) -> Option<Vec<u8>> {
        let (heif, image) = (self.heif, self.main_image.0);
        // SAFETY: the buffer has the size that libheif asks for.
        unsafe {
            let mut profile = vec![0; (heif.image_handle_get_raw_color_profile_size)(image)];
            (!profile.is_empty()
                && (heif.image_handle_get_raw_color_profile)(image, profile.as_mut_ptr()).code == 0)
                .then_some(profile)
        }
    }

    pub fn container_codes(&self) -> Option<Nclx> {
        self.codes(self.heif.image_handle_get_nclx_color_profile, &self.main_image)
    }

    /// The container's codes, or else what libheif says of the decoded pixels.
    pub fn color_codes(&self, pixels: &Pixels) -> Option<Nclx> {
        self.container_codes().or_else(|| self.codes(self.heif.image_get_nclx_color_profile, &pixels.image))
    }

    fn codes(
        &self,
        get: unsafe extern "C" fn(Object, *mut *mut Nclx) -> Status,
        object: &Owned,
    ) -> Option<Nclx> {
        let mut nclx = null_mut();
        // SAFETY: on success libheif has made a profile, which is read and then freed.
        unsafe {
            get(object.0, &mut nclx).check().ok()?;
            let codes = *nclx.as_ref()?;
            (self.heif.nclx_color_profile_free)(nclx);
            Some(codes)
        }
    }

    /// The main image as RGB or RGBA: cropped, turned and mirrored as the file asks. Samples of over 8 bits
    /// take two bytes, the low one first.
    pub fn decode(&self, facts: &Facts) -> Result<Pixels, String> {
        let chroma = if facts.bits > 8 { 14 } else { 10 } + c_int::from(facts.has_alpha);
        self.plane(facts, [COLORSPACE_RGB, chroma, CHANNEL_INTERLEAVED], 3 + usize::from(facts.has_alpha))
    }

    /// A monochrome image's luma as it is stored, with samples in the machine's byte order.
    pub fn decode_luma(&self, facts: &Facts) -> Result<Pixels, String> {
        self.plane(facts, [COLORSPACE_MONOCHROME, CHROMA_MONOCHROME, CHANNEL_LUMA], 1)
    }

    fn plane(
        &self,
        facts: &Facts,
        [colorspace, chroma, channel]: [c_int; 3],
        samples: usize,
    ) -> Result<Pixels, String> {
        let (heif, pixel_bytes) = (self.heif, samples << usize::from(facts.bits > 8));
        // Holds the file's parts, such as a grid of tiles, near the size that it claims.
        let longest_side = facts.width.max(facts.height).saturating_add(1024).min(c_int::MAX as u32) as c_int;
        let (mut image, mut stride) = (Owned(null_mut(), heif.image_release), 0);
        // SAFETY: the objects are alive, and null asks for the default options.
        unsafe {
            (heif.context_set_maximum_image_size_limit)(self.context.0, longest_side);
            if let Some(limits) =
                heif.security_limits.map(|get| get(self.context.0)).filter(|limits| !limits.is_null())
            {
                let pixels = (u64::from(facts.width) + 1024).saturating_mul(u64::from(facts.height) + 1024);
                // Room for four channels of 16 bits, and for each step of their conversion.
                (*limits).block_bytes = (*limits).block_bytes.max(pixels.saturating_mul(8));
                if (*limits).version >= 2 {
                    (*limits).total_bytes = (*limits).total_bytes.max(pixels.saturating_mul(64));
                }
            }
            (heif.decode_image)(self.main_image.0, &mut image.0, colorspace, chroma, null()).check()?;
            let first_row = (heif.image_get_plane_readonly)(image.0, channel, &mut stride);
            // Asking for the depth of a missing plane would abort the process.
            if first_row.is_null() {
                return Err("libheif gave no pixels".into());
            }
            let [width, height, stored_bits, bits] = [
                heif.image_get_width,
                heif.image_get_height,
                heif.image_get_bits_per_pixel,
                heif.image_get_bits_per_pixel_range,
            ]
            .map(|get| get(image.0, channel).max(0) as usize);
            let (row_bytes, stride) = (width * pixel_bytes, stride.max(0) as usize);
            if stored_bits != 8 * pixel_bytes || row_bytes > stride || !(8..=16).contains(&bits) {
                return Err("libheif gave other pixels than it was asked for".into());
            }
            Ok(Pixels { image, width, height, bits: bits as u32, first_row, row_bytes, stride })
        }
    }
}

pub struct Pixels {
    image: Owned,
    pub width: usize,
    pub height: usize,
    /// How many of a sample's bits are used.
    pub bits: u32,
    first_row: *const u8,
    row_bytes: usize,
    stride: usize,
}

impl Pixels {
    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        // SAFETY: the plane has `height` rows of at least `row_bytes`, and lives as long as `self.image`.
        (0..self.height).map(|y| unsafe {
            std::slice::from_raw_parts(self.first_row.add(y * self.stride), self.row_bytes)
        })
    }
}
