// Recorded by tools/freeze-abi, and never edited: a use of each public item of this release.

// seamlight::Alpha
const _: () = { assert!(seamlight::Alpha::Straight as isize == 0) };
const _: () = { assert!(seamlight::Alpha::Premultiplied as isize == 1) };
const _: () = { assert!(seamlight::Alpha::Ignored as isize == 2) };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Alpha) -> impl std::hash::Hash { value } };

// seamlight::ApplyOptions
const _: () = { fn fields(value: seamlight::ApplyOptions) { let _: *const seamlight::resample::ResizeOptions = &raw const value.resize; } };
const _: () = { fn fields(value: seamlight::ApplyOptions) { let _: *const std::option::Option<(isize,isize,)> = &raw const value.offset; } };
const _: () = { fn call() -> seamlight::ApplyOptions { <seamlight::ApplyOptions>::new() } };
const _: () = { fn call(p0: seamlight::ApplyOptions, p1: seamlight::resample::ResizeOptions) -> seamlight::ApplyOptions { <seamlight::ApplyOptions>::resize(p0, p1) } };
const _: () = { fn call(p0: seamlight::ApplyOptions, p1: (isize,isize,)) -> seamlight::ApplyOptions { <seamlight::ApplyOptions>::offset(p0, p1) } };
const _: () = { fn call(p0: seamlight::ApplyOptions, p1: seamlight::resample::Filter) -> seamlight::ApplyOptions { <seamlight::ApplyOptions>::filter(p0, p1) } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::ApplyOptions) -> impl std::default::Default { value } };

// seamlight::Canceller
const _: () = { fn call<'this>(p0: &'this seamlight::Canceller) { <seamlight::Canceller>::cancel_all(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Canceller) { <seamlight::Canceller>::resume(p0) } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Canceller) -> impl std::fmt::Debug { value } };

// seamlight::Context
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: std::option::Option<seamlight::importance::FaceModel>) { <seamlight::Context>::set_face_model(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: std::option::Option<seamlight::importance::SubjectModel>) { <seamlight::Context>::set_subject_model(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context) -> seamlight::Canceller { <seamlight::Context>::canceller(p0) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: &[seamlight::importance::Subject]) -> seamlight::Result<()> { <seamlight::Context>::set_subjects(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: std::option::Option<seamlight::ImageView<'_>>) -> seamlight::Result<()> { <seamlight::Context>::set_importance(p0, p1) } };
const _: () = { fn call() -> seamlight::Context { <seamlight::Context>::new() } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: usize) { <seamlight::Context>::set_threads(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: u64) { <seamlight::Context>::set_memory_limit(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: impl std::ops::FnMut(f32) -> std::ops::ControlFlow<()> + std::marker::Send + 'static) { <seamlight::Context>::set_progress(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context) { <seamlight::Context>::clear_progress(p0) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: std::option::Option<seamlight::Mask>) { <seamlight::Context>::set_mask(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: std::option::Option<seamlight::Curves>) { <seamlight::Context>::set_curves(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Context, p1: seamlight::SimdLevel) { <seamlight::Context>::set_simd_cap(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Context) -> seamlight::SimdLevel { <seamlight::Context>::simd_level(p0) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::resample::DownscaleOptions) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::downscale(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::resample::ResizeOptions) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::resize(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::resample::AffineOptions) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::affine(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::carve::CarveOptions<'_>) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::carve(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::carve::CarveOptions<'_>) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::erase(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::retarget::RetargetOptions) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::retarget(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, I: seamlight::Resizable>(p0: &'this mut seamlight::Context, p1: &I, p2: <I as seamlight::Resizable>::Side, p3: <I as seamlight::Resizable>::Side, p4: seamlight::pixel_art::Scaler) -> seamlight::Result<<I as seamlight::Resizable>::Output> { <seamlight::Context>::scale_pixel_art(p0, p1, p2, p3, p4) } };
const _: () = { fn has(value: seamlight::Context) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Context) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Context) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Context) -> impl std::fmt::Debug { value } };

// seamlight::Curves
const _: () = { fn call(p0: usize, p1: std::vec::Vec<f32>) -> seamlight::Result<seamlight::Curves> { <seamlight::Curves>::new(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Curves) -> usize { <seamlight::Curves>::channels(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Curves) -> &'this [f32] { <seamlight::Curves>::values(p0) } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Curves) -> impl std::cmp::PartialEq { value } };

// seamlight::Description
const _: () = { fn call(p0: usize, p1: usize, p2: seamlight::Format) -> seamlight::Result<seamlight::Description> { <seamlight::Description>::new(p0, p1, p2) } };
const _: () = { fn call(p0: seamlight::Description, p1: seamlight::Curves) -> seamlight::Description { <seamlight::Description>::with_curves(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Description) -> usize { <seamlight::Description>::width(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Description) -> usize { <seamlight::Description>::height(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Description) -> seamlight::Format { <seamlight::Description>::format(p0) } };
const _: () = { fn has(value: seamlight::Description) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Description) -> impl std::cmp::PartialEq { value } };

// seamlight::Error
const _: () = { fn call<'this>(p0: &'this seamlight::Error) -> seamlight::ErrorKind { <seamlight::Error>::kind(p0) } };
const _: () = { fn has(value: seamlight::Error) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::fmt::Display { value } };
const _: () = { fn has(value: seamlight::Error) -> impl std::error::Error { value } };

// seamlight::ErrorKind
const _: () = { assert!(seamlight::ErrorKind::InvalidArgument as isize == 0) };
const _: () = { assert!(seamlight::ErrorKind::OutOfMemory as isize == 1) };
const _: () = { assert!(seamlight::ErrorKind::Cancelled as isize == 2) };
const _: () = { assert!(seamlight::ErrorKind::Unsupported as isize == 3) };
const _: () = { assert!(seamlight::ErrorKind::Io as isize == 4) };
const _: () = { assert!(seamlight::ErrorKind::BadData as isize == 5) };
const _: () = { assert!(seamlight::ErrorKind::TooLarge as isize == 6) };
const _: () = { assert!(seamlight::ErrorKind::Internal as isize == 7) };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::ErrorKind) -> impl std::hash::Hash { value } };

// seamlight::Format
const _: () = { fn fields(value: seamlight::Format) { let _: *const seamlight::Layout = &raw const value.layout; } };
const _: () = { fn fields(value: seamlight::Format) { let _: *const seamlight::Sample = &raw const value.sample; } };
const _: () = { fn fields(value: seamlight::Format) { let _: *const seamlight::Alpha = &raw const value.alpha; } };
const _: () = { fn fields(value: seamlight::Format) { let _: *const seamlight::Transfer = &raw const value.transfer; } };
const _: () = { const HAS: seamlight::Format = <seamlight::Format>::RGB8; };
const _: () = { const HAS: seamlight::Format = <seamlight::Format>::RGBA8; };
const _: () = { const HAS: seamlight::Format = <seamlight::Format>::GRAY8; };
const _: () = { const fn call(p0: seamlight::Layout, p1: seamlight::Sample) -> seamlight::Format { <seamlight::Format>::new(p0, p1) } };
const _: () = { const fn call(p0: seamlight::Format, p1: seamlight::Alpha) -> seamlight::Format { <seamlight::Format>::with_alpha(p0, p1) } };
const _: () = { const fn call(p0: seamlight::Format, p1: seamlight::Transfer) -> seamlight::Format { <seamlight::Format>::with_transfer(p0, p1) } };
const _: () = { fn call(p0: seamlight::Format) -> usize { <seamlight::Format>::channels(p0) } };
const _: () = { fn call(p0: seamlight::Format) -> usize { <seamlight::Format>::pixel_bytes(p0) } };
const _: () = { fn call(p0: seamlight::Format) -> bool { <seamlight::Format>::has_alpha(p0) } };
const _: () = { fn has(value: seamlight::Format) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Format) -> impl std::hash::Hash { value } };

// seamlight::Image
const _: () = { fn call(p0: usize, p1: usize, p2: seamlight::Format) -> seamlight::Result<seamlight::Image> { <seamlight::Image>::new(p0, p1, p2) } };
const _: () = { fn call(p0: std::vec::Vec<u8>, p1: usize, p2: usize, p3: seamlight::Format) -> seamlight::Result<seamlight::Image> { <seamlight::Image>::from_bytes(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> usize { <seamlight::Image>::width(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> usize { <seamlight::Image>::height(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> seamlight::Format { <seamlight::Image>::format(p0) } };
const _: () = { fn call(p0: seamlight::Image, p1: seamlight::Transfer) -> seamlight::Image { <seamlight::Image>::with_transfer(p0, p1) } };
const _: () = { fn call(p0: seamlight::Image, p1: seamlight::Curves) -> seamlight::Image { <seamlight::Image>::with_curves(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> std::option::Option<&'this seamlight::Curves> { <seamlight::Image>::curves(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> &'this [u8] { <seamlight::Image>::as_bytes(p0) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Image) -> &'this mut [u8] { <seamlight::Image>::as_bytes_mut(p0) } };
const _: () = { fn call(p0: seamlight::Image) -> std::vec::Vec<u8> { <seamlight::Image>::into_bytes(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Image) -> seamlight::ImageView<'this> { <seamlight::Image>::view(p0) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::Image) -> seamlight::ImageViewMut<'this> { <seamlight::Image>::view_mut(p0) } };
const _: () = { fn has(value: seamlight::Image) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Image) -> impl seamlight::Resizable { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Image) -> impl std::fmt::Debug { value } };

// seamlight::ImageView
const _: () = { fn call<'this>(p0: &'this seamlight::ImageView<'_>) -> seamlight::Description { <seamlight::ImageView<'_>>::description(p0) } };
const _: () = { fn call<'a>(p0: &'a [u8], p1: usize, p2: usize, p3: seamlight::Format) -> seamlight::Result<seamlight::ImageView<'a>> { <seamlight::ImageView<'a>>::new(p0, p1, p2, p3) } };
const _: () = { fn call<'a>(p0: &'a [u8], p1: usize, p2: usize, p3: seamlight::Format, p4: seamlight::Strides) -> seamlight::Result<seamlight::ImageView<'a>> { <seamlight::ImageView<'a>>::with_strides(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageView<'a>) -> usize { <seamlight::ImageView<'a>>::width(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageView<'a>) -> usize { <seamlight::ImageView<'a>>::height(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageView<'a>) -> seamlight::Format { <seamlight::ImageView<'a>>::format(p0) } };
const _: () = { fn call<'a>(p0: seamlight::ImageView<'a>, p1: usize, p2: usize, p3: usize, p4: usize) -> seamlight::Result<seamlight::ImageView<'a>> { <seamlight::ImageView<'a>>::crop(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'a>(p0: seamlight::ImageView<'a>, p1: seamlight::Transfer) -> seamlight::ImageView<'a> { <seamlight::ImageView<'a>>::with_transfer(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::ImageView<'a>, p1: &'a seamlight::Curves) -> seamlight::ImageView<'a> { <seamlight::ImageView<'a>>::with_curves(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::ImageView<'a>, p1: seamlight::Alpha) -> seamlight::ImageView<'a> { <seamlight::ImageView<'a>>::with_alpha(p0, p1) } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::marker::Unpin { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has<'a, P: , C: >(value: seamlight::ImageView<'a>) -> impl std::convert::TryFrom<&'a image::ImageBuffer<P, C>> where P: image::PixelWithColorType<Subpixel: bytemuck::Pod>, C: std::ops::Deref<Target = [<P as image::Pixel>::Subpixel]> { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::convert::TryFrom<&'a image::DynamicImage> { value } };
const _: () = { fn has(value: seamlight::ImageView<'_>) -> impl seamlight::Resizable { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::clone::Clone { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::marker::Copy { value } };
const _: () = { fn has<'a>(value: seamlight::ImageView<'a>) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::ImageView<'_>) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::ImageView<'_>) -> impl std::marker::Sync { value } };

// seamlight::ImageViewMut
const _: () = { fn call<'a>(p0: &'a mut [u8], p1: usize, p2: usize, p3: seamlight::Format) -> seamlight::Result<seamlight::ImageViewMut<'a>> { <seamlight::ImageViewMut<'a>>::new(p0, p1, p2, p3) } };
const _: () = { fn call<'a>(p0: &'a mut [u8], p1: usize, p2: usize, p3: seamlight::Format, p4: seamlight::Strides) -> seamlight::Result<seamlight::ImageViewMut<'a>> { <seamlight::ImageViewMut<'a>>::with_strides(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageViewMut<'a>) -> usize { <seamlight::ImageViewMut<'a>>::width(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageViewMut<'a>) -> usize { <seamlight::ImageViewMut<'a>>::height(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageViewMut<'a>) -> seamlight::Format { <seamlight::ImageViewMut<'a>>::format(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this seamlight::ImageViewMut<'a>) -> seamlight::ImageView<'this> { <seamlight::ImageViewMut<'a>>::as_view(p0) } };
const _: () = { fn call<'this, 'a>(p0: &'this mut seamlight::ImageViewMut<'a>) -> seamlight::ImageViewMut<'this> { <seamlight::ImageViewMut<'a>>::reborrow(p0) } };
const _: () = { fn call<'a>(p0: seamlight::ImageViewMut<'a>, p1: usize, p2: usize, p3: usize, p4: usize) -> seamlight::Result<seamlight::ImageViewMut<'a>> { <seamlight::ImageViewMut<'a>>::crop(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'a>(p0: seamlight::ImageViewMut<'a>, p1: seamlight::Transfer) -> seamlight::ImageViewMut<'a> { <seamlight::ImageViewMut<'a>>::with_transfer(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::ImageViewMut<'a>, p1: &'a seamlight::Curves) -> seamlight::ImageViewMut<'a> { <seamlight::ImageViewMut<'a>>::with_curves(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::ImageViewMut<'a>, p1: seamlight::Alpha) -> seamlight::ImageViewMut<'a> { <seamlight::ImageViewMut<'a>>::with_alpha(p0, p1) } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::marker::Send { value } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::marker::Sync { value } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::marker::Unpin { value } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has<'a, P: , C: >(value: seamlight::ImageViewMut<'a>) -> impl std::convert::TryFrom<&'a mut image::ImageBuffer<P, C>> where P: image::PixelWithColorType<Subpixel: bytemuck::Pod>, C: std::ops::DerefMut<Target = [<P as image::Pixel>::Subpixel]> { value } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::convert::TryFrom<&'a mut image::DynamicImage> { value } };
const _: () = { fn has<'a>(value: seamlight::ImageViewMut<'a>) -> impl std::fmt::Debug { value } };

// seamlight::Layout
const _: () = { assert!(seamlight::Layout::Rgba as isize == 0) };
const _: () = { assert!(seamlight::Layout::Rgb as isize == 1) };
const _: () = { assert!(seamlight::Layout::Bgra as isize == 2) };
const _: () = { assert!(seamlight::Layout::Bgr as isize == 3) };
const _: () = { assert!(seamlight::Layout::Argb as isize == 4) };
const _: () = { assert!(seamlight::Layout::Abgr as isize == 5) };
const _: () = { assert!(seamlight::Layout::Gray as isize == 6) };
const _: () = { assert!(seamlight::Layout::GrayAlpha as isize == 7) };
const _: () = { assert!(seamlight::Layout::Cmyk as isize == 8) };
const _: () = { assert!(seamlight::Layout::Cmyka as isize == 9) };
const _: () = { assert!(seamlight::Layout::Plain1 as isize == 257) };
const _: () = { assert!(seamlight::Layout::Plain2 as isize == 258) };
const _: () = { assert!(seamlight::Layout::Plain3 as isize == 259) };
const _: () = { assert!(seamlight::Layout::Plain4 as isize == 260) };
const _: () = { assert!(seamlight::Layout::Plain5 as isize == 261) };
const _: () = { assert!(seamlight::Layout::Plain6 as isize == 262) };
const _: () = { assert!(seamlight::Layout::Plain7 as isize == 263) };
const _: () = { assert!(seamlight::Layout::Plain8 as isize == 264) };
const _: () = { assert!(seamlight::Layout::Plain9 as isize == 265) };
const _: () = { assert!(seamlight::Layout::Plain10 as isize == 266) };
const _: () = { assert!(seamlight::Layout::Plain11 as isize == 267) };
const _: () = { assert!(seamlight::Layout::Plain12 as isize == 268) };
const _: () = { assert!(seamlight::Layout::Plain13 as isize == 269) };
const _: () = { assert!(seamlight::Layout::Plain14 as isize == 270) };
const _: () = { assert!(seamlight::Layout::Plain15 as isize == 271) };
const _: () = { assert!(seamlight::Layout::Plain16 as isize == 272) };
const _: () = { fn call(p0: usize) -> seamlight::Result<seamlight::Layout> { <seamlight::Layout>::plain(p0) } };
const _: () = { fn call(p0: seamlight::Layout) -> bool { <seamlight::Layout>::is_plain(p0) } };
const _: () = { fn call(p0: seamlight::Layout) -> usize { <seamlight::Layout>::channels(p0) } };
const _: () = { fn call(p0: seamlight::Layout) -> usize { <seamlight::Layout>::color_channels(p0) } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Layout) -> impl std::hash::Hash { value } };

// seamlight::MAX_SIDE
const _: () = { const HAS: usize = seamlight::MAX_SIDE; };

// seamlight::MappedPoint
const _: () = { fn fields(value: seamlight::MappedPoint) { let _: *const f64 = &raw const value.x; } };
const _: () = { fn fields(value: seamlight::MappedPoint) { let _: *const f64 = &raw const value.y; } };
const _: () = { fn fields(value: seamlight::MappedPoint) { let _: *const bool = &raw const value.removed; } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::MappedPoint) -> impl std::cmp::PartialEq { value } };

// seamlight::Mask
const _: () = { fn call(p0: usize, p1: usize, p2: std::vec::Vec<i8>) -> seamlight::Result<seamlight::Mask> { <seamlight::Mask>::new(p0, p1, p2) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Mask) -> usize { <seamlight::Mask>::width(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Mask) -> usize { <seamlight::Mask>::height(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Mask) -> &'this [i8] { <seamlight::Mask>::values(p0) } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Mask) -> impl std::cmp::Eq { value } };

// seamlight::Plan
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> seamlight::carve::Report { <seamlight::Plan>::report(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> std::option::Option<seamlight::retarget::Mix> { <seamlight::Plan>::mix(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { <seamlight::Plan>::apply(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>, p4: &seamlight::ApplyOptions) -> seamlight::Result<()> { <seamlight::Plan>::apply_with(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> seamlight::Result<std::vec::Vec<u8>> { <seamlight::Plan>::to_bytes(p0) } };
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[u8]) -> seamlight::Result<seamlight::Plan> { <seamlight::Plan>::from_bytes(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan, p1: &mut seamlight::Context, p2: &[[f64; 2]], p3: bool) -> seamlight::Result<std::vec::Vec<seamlight::MappedPoint>> { <seamlight::Plan>::map_points(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan, p1: &mut seamlight::Context, p2: &seamlight::Description, p3: &seamlight::Description, p4: &seamlight::ApplyOptions) -> seamlight::Result<seamlight::PlanResizer> { <seamlight::Plan>::resizer(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan, p1: &mut seamlight::Context, p2: (usize,usize,), p3: (usize,usize,)) -> seamlight::Result<seamlight::Plan> { <seamlight::Plan>::scaled(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> (usize,usize,) { <seamlight::Plan>::source_size(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> (usize,usize,) { <seamlight::Plan>::target_size(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::Plan) -> bool { <seamlight::Plan>::has_seams(p0) } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Plan) -> impl std::fmt::Debug { value } };

// seamlight::PlanResizer
const _: () = { fn call<'this>(p0: &'this seamlight::PlanResizer) -> seamlight::resample::Region { <seamlight::PlanResizer>::bounds(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::PlanResizer, p1: seamlight::resample::Region) -> seamlight::Result<seamlight::resample::Region> { <seamlight::PlanResizer>::tile_source(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::PlanResizer, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { <seamlight::PlanResizer>::run(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::PlanResizer, p1: &mut seamlight::Context, p2: std::option::Option<seamlight::ImageView<'_>>, p3: (usize,usize,), p4: seamlight::ImageViewMut<'_>, p5: (usize,usize,)) -> seamlight::Result<()> { <seamlight::PlanResizer>::render_tile(p0, p1, p2, p3, p4, p5) } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::PlanResizer) -> impl std::fmt::Debug { value } };

// seamlight::Resizable
const _: () = { use seamlight::Resizable; };

// seamlight::Result
const _: () = { fn alias<T: >(value: seamlight::Result<T>) -> std::result::Result<T, seamlight::Error> { value } };

// seamlight::Sample
const _: () = { assert!(seamlight::Sample::U8 as isize == 0) };
const _: () = { assert!(seamlight::Sample::U16 as isize == 1) };
const _: () = { assert!(seamlight::Sample::U15 as isize == 2) };
const _: () = { assert!(seamlight::Sample::F32 as isize == 3) };
const _: () = { assert!(seamlight::Sample::F16 as isize == 4) };
const _: () = { fn call(p0: seamlight::Sample) -> usize { <seamlight::Sample>::bytes(p0) } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Sample) -> impl std::hash::Hash { value } };

// seamlight::SimdLevel
const _: () = { assert!(seamlight::SimdLevel::Scalar as isize == 0) };
const _: () = { assert!(seamlight::SimdLevel::Neon as isize == 1) };
const _: () = { assert!(seamlight::SimdLevel::Avx2 as isize == 2) };
const _: () = { assert!(seamlight::SimdLevel::Avx512 as isize == 3) };
const _: () = { fn call() -> std::vec::Vec<seamlight::SimdLevel> { <seamlight::SimdLevel>::available() } };
const _: () = { fn call(p0: seamlight::SimdLevel) -> &'static str { <seamlight::SimdLevel>::name(p0) } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::SimdLevel) -> impl std::hash::Hash { value } };

// seamlight::Strides
const _: () = { fn fields(value: seamlight::Strides) { let _: *const isize = &raw const value.row; } };
const _: () = { fn fields(value: seamlight::Strides) { let _: *const isize = &raw const value.pixel; } };
const _: () = { fn fields(value: seamlight::Strides) { let _: *const isize = &raw const value.channel; } };
const _: () = { fn fields(value: seamlight::Strides) { let seamlight::Strides { row: _, pixel: _, channel: _, } = value; } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Strides) -> impl std::cmp::Eq { value } };

// seamlight::Transfer
const _: () = { assert!(seamlight::Transfer::Srgb as isize == 0) };
const _: () = { assert!(seamlight::Transfer::Linear as isize == 1) };
const _: () = { assert!(seamlight::Transfer::Gamma22 as isize == 2) };
const _: () = { assert!(seamlight::Transfer::Gamma18 as isize == 3) };
const _: () = { assert!(seamlight::Transfer::Custom as isize == 4) };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::Transfer) -> impl std::hash::Hash { value } };

// seamlight::carve::Axis
const _: () = { assert!(seamlight::carve::Axis::Width as isize == 0) };
const _: () = { assert!(seamlight::carve::Axis::Height as isize == 1) };
const _: () = { fn variants(value: seamlight::carve::Axis) { match value { seamlight::carve::Axis::Width { .. } | seamlight::carve::Axis::Height { .. } => {} } } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::Axis) -> impl std::hash::Hash { value } };

// seamlight::carve::CarveOptions
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const seamlight::carve::Energy = &raw const value.energy; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const bool = &raw const value.draft; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const seamlight::carve::Denoise = &raw const value.denoise; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const bool = &raw const value.static_energy; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const seamlight::carve::Order = &raw const value.order; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const usize = &raw const value.step_limit; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const f32 = &raw const value.rigidity; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const std::option::Option<seamlight::ImageView<'a>> = &raw const value.rigidity_map; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const std::option::Option<seamlight::ImageView<'a>> = &raw const value.bias; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const f32 = &raw const value.bias_strength; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const bool = &raw const value.bias_only; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const bool = &raw const value.auto_protect; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const f32 = &raw const value.amplify; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const seamlight::carve::Direction = &raw const value.direction; } };
const _: () = { fn fields<'a>(value: seamlight::carve::CarveOptions<'a>) { let _: *const bool = &raw const value.straight_lines; } };
const _: () = { fn call<'a>() -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::new() } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::carve::Energy) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::energy(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: bool) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::draft(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::carve::Denoise) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::denoise(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: bool) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::static_energy(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::carve::Order) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::order(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: usize) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::step_limit(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: f32) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::rigidity(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::ImageView<'a>) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::rigidity_map(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::ImageView<'a>) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::bias(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: f32) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::bias_strength(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: bool) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::bias_only(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: bool) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::auto_protect(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: f32) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::amplify(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: seamlight::carve::Direction) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::direction(p0, p1) } };
const _: () = { fn call<'a>(p0: seamlight::carve::CarveOptions<'a>, p1: bool) -> seamlight::carve::CarveOptions<'a> { <seamlight::carve::CarveOptions<'a>>::straight_lines(p0, p1) } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::marker::Send { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::marker::Sync { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::marker::Unpin { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::clone::Clone { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::marker::Copy { value } };
const _: () = { fn has<'a>(value: seamlight::carve::CarveOptions<'a>) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::CarveOptions<'_>) -> impl std::default::Default { value } };

// seamlight::carve::Denoise
const _: () = { assert!(seamlight::carve::Denoise::None as isize == 0) };
const _: () = { assert!(seamlight::carve::Denoise::Box as isize == 1) };
const _: () = { assert!(seamlight::carve::Denoise::Median as isize == 2) };
const _: () = { assert!(seamlight::carve::Denoise::Gaussian as isize == 3) };
const _: () = { const HAS: &'static [seamlight::carve::Denoise] = <seamlight::carve::Denoise>::ALL; };
const _: () = { fn call(p0: seamlight::carve::Denoise) -> &'static str { <seamlight::carve::Denoise>::name(p0) } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::Denoise) -> impl std::hash::Hash { value } };

// seamlight::carve::Direction
const _: () = { assert!(seamlight::carve::Direction::Auto as isize == 0) };
const _: () = { assert!(seamlight::carve::Direction::Width as isize == 1) };
const _: () = { assert!(seamlight::carve::Direction::Height as isize == 2) };
const _: () = { const HAS: &'static [seamlight::carve::Direction] = <seamlight::carve::Direction>::ALL; };
const _: () = { fn call(p0: seamlight::carve::Direction) -> &'static str { <seamlight::carve::Direction>::name(p0) } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::Direction) -> impl std::hash::Hash { value } };

// seamlight::carve::Energy
const _: () = { assert!(seamlight::carve::Energy::Forward as isize == 0) };
const _: () = { assert!(seamlight::carve::Energy::Gradient as isize == 1) };
const _: () = { assert!(seamlight::carve::Energy::GradientL1 as isize == 2) };
const _: () = { assert!(seamlight::carve::Energy::Neighbours as isize == 3) };
const _: () = { assert!(seamlight::carve::Energy::Roberts as isize == 4) };
const _: () = { assert!(seamlight::carve::Energy::Prewitt as isize == 5) };
const _: () = { assert!(seamlight::carve::Energy::Sobel as isize == 6) };
const _: () = { assert!(seamlight::carve::Energy::Laplacian as isize == 7) };
const _: () = { assert!(seamlight::carve::Energy::Log as isize == 8) };
const _: () = { assert!(seamlight::carve::Energy::Entropy as isize == 9) };
const _: () = { assert!(seamlight::carve::Energy::Hog as isize == 10) };
const _: () = { assert!(seamlight::carve::Energy::Saliency as isize == 11) };
const _: () = { const HAS: &'static [seamlight::carve::Energy] = <seamlight::carve::Energy>::ALL; };
const _: () = { fn call(p0: seamlight::carve::Energy) -> &'static str { <seamlight::carve::Energy>::name(p0) } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::Energy) -> impl std::hash::Hash { value } };

// seamlight::carve::Order
const _: () = { assert!(seamlight::carve::Order::WidthFirst as isize == 0) };
const _: () = { assert!(seamlight::carve::Order::HeightFirst as isize == 1) };
const _: () = { assert!(seamlight::carve::Order::Interleaved as isize == 2) };
const _: () = { const HAS: &'static [seamlight::carve::Order] = <seamlight::carve::Order>::ALL; };
const _: () = { fn call(p0: seamlight::carve::Order) -> &'static str { <seamlight::carve::Order>::name(p0) } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::Order) -> impl std::hash::Hash { value } };

// seamlight::carve::Report
const _: () = { fn fields(value: seamlight::carve::Report) { let _: *const u64 = &raw const value.protected_lost; } };
const _: () = { fn fields(value: seamlight::carve::Report) { let _: *const u64 = &raw const value.marked_left; } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::Report) -> impl std::cmp::Eq { value } };

// seamlight::carve::SeamOrder
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>], p2: seamlight::carve::Axis, p3: usize, p4: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<seamlight::carve::SeamOrder> { <seamlight::carve::SeamOrder>::compute(p0, p1, p2, p3, p4) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder) -> seamlight::carve::Axis { <seamlight::carve::SeamOrder>::axis(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder) -> (usize,usize,) { <seamlight::carve::SeamOrder>::source_size(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder) -> usize { <seamlight::carve::SeamOrder>::seam_count(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder) -> std::ops::RangeInclusive<usize> { <seamlight::carve::SeamOrder>::range(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder, p1: usize) -> std::option::Option<&'this [u32]> { <seamlight::carve::SeamOrder>::seam(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder, p1: &mut seamlight::Context, p2: usize) -> seamlight::Result<u64> { <seamlight::carve::SeamOrder>::protected_lost(p0, p1, p2) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { <seamlight::carve::SeamOrder>::apply(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder) -> seamlight::Result<std::vec::Vec<u8>> { <seamlight::carve::SeamOrder>::to_bytes(p0) } };
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[u8]) -> seamlight::Result<seamlight::carve::SeamOrder> { <seamlight::carve::SeamOrder>::from_bytes(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this seamlight::carve::SeamOrder, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>, p4: usize) -> seamlight::Result<()> { <seamlight::carve::SeamOrder>::draw(p0, p1, p2, p3, p4) } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::SeamOrder) -> impl std::fmt::Debug { value } };

// seamlight::carve::StepMode
const _: () = { assert!(seamlight::carve::StepMode::HorizontalShrink as isize == 0) };
const _: () = { assert!(seamlight::carve::StepMode::VerticalShrink as isize == 1) };
const _: () = { assert!(seamlight::carve::StepMode::HorizontalExpand as isize == 2) };
const _: () = { assert!(seamlight::carve::StepMode::VerticalExpand as isize == 3) };
const _: () = { fn variants(value: seamlight::carve::StepMode) { match value { seamlight::carve::StepMode::HorizontalShrink { .. } | seamlight::carve::StepMode::VerticalShrink { .. } | seamlight::carve::StepMode::HorizontalExpand { .. } | seamlight::carve::StepMode::VerticalExpand { .. } => {} } } };
const _: () = { const HAS: &'static [seamlight::carve::StepMode] = <seamlight::carve::StepMode>::ALL; };
const _: () = { fn call(p0: seamlight::carve::StepMode) -> &'static str { <seamlight::carve::StepMode>::name(p0) } };
const _: () = { fn call(p0: seamlight::carve::StepMode, p1: usize, p2: usize) -> (usize,usize,) { <seamlight::carve::StepMode>::target_size(p0, p1, p2) } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::carve::StepMode) -> impl std::hash::Hash { value } };

// seamlight::carve::StepOutput
const _: () = { fn fields(value: seamlight::carve::StepOutput) { let _: *const seamlight::Mask = &raw const value.mask; } };
const _: () = { fn fields(value: seamlight::carve::StepOutput) { let _: *const std::vec::Vec<u8> = &raw const value.seam; } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::carve::StepOutput) -> impl std::cmp::Eq { value } };

// seamlight::carve::carve
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<seamlight::carve::Report> { seamlight::carve::carve(p0, p1, p2, p3) } };

// seamlight::carve::energy_map
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<()> { seamlight::carve::energy_map(p0, p1, p2, p3) } };

// seamlight::carve::erase
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<seamlight::carve::Report> { seamlight::carve::erase(p0, p1, p2, p3) } };

// seamlight::carve::plan
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>], p2: usize, p3: usize, p4: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<(seamlight::Plan,seamlight::carve::Report,)> { seamlight::carve::plan(p0, p1, p2, p3, p4) } };

// seamlight::carve::plan_erase
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>], p2: std::option::Option<(usize,usize,)>, p3: &seamlight::carve::CarveOptions<'_>) -> seamlight::Result<(seamlight::Plan,seamlight::carve::Report,)> { seamlight::carve::plan_erase(p0, p1, p2, p3) } };

// seamlight::carve::step
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: seamlight::carve::StepMode) -> seamlight::Result<seamlight::carve::StepOutput> { seamlight::carve::step(p0, p1, p2, p3) } };

// seamlight::convert
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { seamlight::convert(p0, p1, p2) } };

// seamlight::files::Embedded
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Embedded) { let _: *const std::option::Option<std::vec::Vec<u8>> = &raw const value.icc; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Embedded) { let _: *const std::option::Option<[u8; 2]> = &raw const value.code_points; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Embedded) { let _: *const std::option::Option<std::vec::Vec<u8>> = &raw const value.exif; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Embedded) { let _: *const std::option::Option<std::vec::Vec<u8>> = &raw const value.xmp; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Embedded) { let _: *const bool = &raw const value.lossy; } };
#[cfg(feature = "files")] const _: () = { fn call() -> seamlight::files::Embedded { <seamlight::files::Embedded>::new() } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::Embedded, p1: std::vec::Vec<u8>) -> seamlight::files::Embedded { <seamlight::files::Embedded>::icc(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::Embedded, p1: [u8; 2]) -> seamlight::files::Embedded { <seamlight::files::Embedded>::code_points(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::Embedded, p1: std::vec::Vec<u8>) -> seamlight::files::Embedded { <seamlight::files::Embedded>::exif(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::Embedded, p1: std::vec::Vec<u8>) -> seamlight::files::Embedded { <seamlight::files::Embedded>::xmp(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::Embedded, p1: bool) -> seamlight::files::Embedded { <seamlight::files::Embedded>::lossy(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::default::Default { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Embedded) -> impl std::cmp::Eq { value } };

// seamlight::files::Encoded
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Encoded) { let _: *const std::vec::Vec<u8> = &raw const value.bytes; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Encoded) { let _: *const std::vec::Vec<std::string::String> = &raw const value.warnings; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Encoded) { let _: *const std::vec::Vec<std::string::String> = &raw const value.losses; } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Encoded) -> impl std::fmt::Debug { value } };

// seamlight::files::FileFormat
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::Png as isize == 0) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::Jpeg as isize == 1) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::Bmp as isize == 2) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::Tiff as isize == 3) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::WebP as isize == 4) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::Gif as isize == 5) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::FileFormat::JpegXl as isize == 6) };
#[cfg(feature = "files")] const _: () = { const HAS: &'static [seamlight::files::FileFormat] = <seamlight::files::FileFormat>::ALL; };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::FileFormat) -> &'static str { <seamlight::files::FileFormat>::name(p0) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::FileFormat) -> bool { <seamlight::files::FileFormat>::is_writable(p0) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::FileFormat) -> &'static [&'static str] { <seamlight::files::FileFormat>::extensions(p0) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &std::path::Path) -> std::option::Option<seamlight::files::FileFormat> { <seamlight::files::FileFormat>::from_path(p0) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &[u8]) -> std::option::Option<seamlight::files::FileFormat> { <seamlight::files::FileFormat>::from_content(p0) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::marker::Copy { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::cmp::Eq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::FileFormat) -> impl std::hash::Hash { value } };

// seamlight::files::Geometry
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::Geometry::Scaled as isize == 0) };
#[cfg(feature = "files")] const _: () = { assert!(seamlight::files::Geometry::Rearranged as isize == 1) };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::marker::Copy { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::cmp::Eq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Geometry) -> impl std::hash::Hash { value } };

// seamlight::files::Header
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Header) { let _: *const seamlight::files::FileFormat = &raw const value.format; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Header) { let _: *const u32 = &raw const value.width; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Header) { let _: *const u32 = &raw const value.height; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Header) { let _: *const u32 = &raw const value.frames; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::Header) { let _: *const u32 = &raw const value.pixel_bytes; } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &std::path::Path) -> seamlight::Result<seamlight::files::Header> { <seamlight::files::Header>::read(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Header) -> u64 { <seamlight::files::Header>::pixels(p0) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::marker::Copy { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Header) -> impl std::cmp::Eq { value } };

// seamlight::files::Picture
#[cfg(feature = "files")] const _: () = { fn call(p0: &mut seamlight::Context, p1: &std::path::Path, p2: &seamlight::files::ReadOptions) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::read(p0, p1, p2) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &mut seamlight::Context, p1: &[u8], p2: &seamlight::files::ReadOptions) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::decode(p0, p1, p2) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::Image, p2: seamlight::files::Embedded) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::from_decoded(p0, p1, p2) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &mut seamlight::Context, p1: &std::path::Path, p2: &seamlight::files::ReadOptions, p3: &seamlight::resample::ResizeOptions, p4: impl std::ops::Fn(usize, usize) -> std::vec::Vec<(usize,usize,)>) -> seamlight::Result<std::vec::Vec<seamlight::files::Picture>> { <seamlight::files::Picture>::read_resized(p0, p1, p2, p3, p4) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: &mut seamlight::Context, p2: &mut seamlight::files::Picture, p3: impl std::ops::FnMut(&mut seamlight::Context, usize, seamlight::ImageView<'_>, seamlight::ImageViewMut<'_>) -> seamlight::Result<()>) -> seamlight::Result<()> { <seamlight::files::Picture>::draw_on(p0, p1, p2, p3) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: &mut seamlight::Context, p2: seamlight::files::FileFormat, p3: &seamlight::files::WriteOptions) -> seamlight::Result<seamlight::files::Encoded> { <seamlight::files::Picture>::encode(p0, p1, p2, p3) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: &mut seamlight::Context, p2: &std::path::Path, p3: std::option::Option<seamlight::files::FileFormat>, p4: &seamlight::files::WriteOptions) -> seamlight::Result<std::vec::Vec<std::string::String>> { <seamlight::files::Picture>::write(p0, p1, p2, p3, p4) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::from_image(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: usize, p2: usize) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::blank_like(p0, p1, p2) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: &mut seamlight::Context) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::to_ordinary(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: &mut seamlight::Context) -> seamlight::Result<seamlight::files::Picture> { <seamlight::files::Picture>::to_rgb(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> usize { <seamlight::files::Picture>::width(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> usize { <seamlight::files::Picture>::height(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> &'this [seamlight::Image] { <seamlight::files::Picture>::frames(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this mut seamlight::files::Picture) -> impl std::iter::ExactSizeIterator<Item = seamlight::ImageViewMut<'this>> { <seamlight::files::Picture>::frames_mut(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> &'this [f64] { <seamlight::files::Picture>::delays(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> std::option::Option<&'this seamlight::Curves> { <seamlight::files::Picture>::curves(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> std::option::Option<seamlight::files::FileFormat> { <seamlight::files::Picture>::file_format(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> bool { <seamlight::files::Picture>::is_lossy(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> &'this [std::string::String] { <seamlight::files::Picture>::warnings(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> &'this [std::string::String] { <seamlight::files::Picture>::losses(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture) -> std::vec::Vec<[usize; 4]> { <seamlight::files::Picture>::faces(p0) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this mut seamlight::files::Picture, p1: seamlight::files::Geometry) { <seamlight::files::Picture>::set_geometry(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call<'this>(p0: &'this seamlight::files::Picture, p1: [u8; 3]) -> seamlight::Result<std::vec::Vec<f32>> { <seamlight::files::Picture>::stored_color(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::Picture) -> impl std::fmt::Debug { value } };

// seamlight::files::ReadOptions
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::ReadOptions) { let _: *const u64 = &raw const value.max_pixels; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::ReadOptions) { let _: *const bool = &raw const value.native; } };
#[cfg(feature = "files")] const _: () = { fn call() -> seamlight::files::ReadOptions { <seamlight::files::ReadOptions>::new() } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::ReadOptions, p1: u64) -> seamlight::files::ReadOptions { <seamlight::files::ReadOptions>::max_pixels(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::ReadOptions, p1: bool) -> seamlight::files::ReadOptions { <seamlight::files::ReadOptions>::native(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::marker::Copy { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::cmp::Eq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::ReadOptions) -> impl std::default::Default { value } };

// seamlight::files::WriteOptions
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::WriteOptions) { let _: *const u8 = &raw const value.quality; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::WriteOptions) { let _: *const bool = &raw const value.strip; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::WriteOptions) { let _: *const [u8; 3] = &raw const value.background; } };
#[cfg(feature = "files")] const _: () = { fn fields(value: seamlight::files::WriteOptions) { let _: *const bool = &raw const value.lossy; } };
#[cfg(feature = "files")] const _: () = { fn call() -> seamlight::files::WriteOptions { <seamlight::files::WriteOptions>::new() } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::WriteOptions, p1: u8) -> seamlight::files::WriteOptions { <seamlight::files::WriteOptions>::quality(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::WriteOptions, p1: bool) -> seamlight::files::WriteOptions { <seamlight::files::WriteOptions>::strip(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::WriteOptions, p1: [u8; 3]) -> seamlight::files::WriteOptions { <seamlight::files::WriteOptions>::background(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn call(p0: seamlight::files::WriteOptions, p1: bool) -> seamlight::files::WriteOptions { <seamlight::files::WriteOptions>::lossy(p0, p1) } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::marker::Send { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::marker::Sync { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::marker::Unpin { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::panic::UnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::panic::RefUnwindSafe { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::clone::Clone { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::marker::Copy { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::fmt::Debug { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::cmp::PartialEq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::cmp::Eq { value } };
#[cfg(feature = "files")] const _: () = { fn has(value: seamlight::files::WriteOptions) -> impl std::default::Default { value } };

// seamlight::files::replace_file
#[cfg(feature = "files")] const _: () = { fn call(p0: &std::path::Path, p1: &[u8]) -> seamlight::Result<()> { seamlight::files::replace_file(p0, p1) } };

// seamlight::files::unread_format
#[cfg(feature = "files")] const _: () = { fn call(p0: &std::path::Path, p1: &[u8]) -> std::option::Option<&'static str> { seamlight::files::unread_format(p0, p1) } };

// seamlight::importance::FaceModel
const _: () = { fn call(p0: impl std::convert::AsRef<std::path::Path>) -> seamlight::Result<seamlight::importance::FaceModel> { <seamlight::importance::FaceModel>::open(p0) } };
const _: () = { fn call(p0: &[u8]) -> seamlight::Result<seamlight::importance::FaceModel> { <seamlight::importance::FaceModel>::from_bytes(p0) } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::importance::FaceModel) -> impl std::fmt::Debug { value } };

// seamlight::importance::FaceOptions
const _: () = { fn fields(value: seamlight::importance::FaceOptions) { let _: *const f32 = &raw const value.min_score; } };
const _: () = { fn fields(value: seamlight::importance::FaceOptions) { let _: *const bool = &raw const value.full_size; } };
const _: () = { fn call() -> seamlight::importance::FaceOptions { <seamlight::importance::FaceOptions>::new() } };
const _: () = { fn call(p0: seamlight::importance::FaceOptions, p1: f32) -> seamlight::importance::FaceOptions { <seamlight::importance::FaceOptions>::min_score(p0, p1) } };
const _: () = { fn call(p0: seamlight::importance::FaceOptions, p1: bool) -> seamlight::importance::FaceOptions { <seamlight::importance::FaceOptions>::full_size(p0, p1) } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::importance::FaceOptions) -> impl std::default::Default { value } };

// seamlight::importance::Subject
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f64 = &raw const value.x; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f64 = &raw const value.y; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f64 = &raw const value.width; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f64 = &raw const value.height; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f32 = &raw const value.weight; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const bool = &raw const value.face; } };
const _: () = { fn fields(value: seamlight::importance::Subject) { let _: *const f32 = &raw const value.score; } };
const _: () = { const HAS: usize = <seamlight::importance::Subject>::MOST; };
const _: () = { fn call(p0: f64, p1: f64, p2: f64, p3: f64) -> seamlight::importance::Subject { <seamlight::importance::Subject>::new(p0, p1, p2, p3) } };
const _: () = { fn call(p0: seamlight::importance::Subject, p1: f32) -> seamlight::importance::Subject { <seamlight::importance::Subject>::weight(p0, p1) } };
const _: () = { fn call(p0: seamlight::importance::Subject, p1: bool) -> seamlight::importance::Subject { <seamlight::importance::Subject>::face(p0, p1) } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::importance::Subject) -> impl std::cmp::PartialEq { value } };

// seamlight::importance::SubjectModel
const _: () = { fn call(p0: impl std::convert::AsRef<std::path::Path>) -> seamlight::Result<seamlight::importance::SubjectModel> { <seamlight::importance::SubjectModel>::open(p0) } };
const _: () = { fn call(p0: &[u8]) -> seamlight::Result<seamlight::importance::SubjectModel> { <seamlight::importance::SubjectModel>::from_bytes(p0) } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::importance::SubjectModel) -> impl std::fmt::Debug { value } };

// seamlight::importance::find_faces
const _: () = { fn call(p0: &mut seamlight::Context, p1: &seamlight::importance::FaceModel, p2: seamlight::ImageView<'_>, p3: &seamlight::importance::FaceOptions) -> seamlight::Result<std::vec::Vec<seamlight::importance::Subject>> { seamlight::importance::find_faces(p0, p1, p2, p3) } };

// seamlight::importance::find_subjects
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>]) -> seamlight::Result<std::vec::Vec<seamlight::importance::Subject>> { seamlight::importance::find_subjects(p0, p1) } };

// seamlight::importance::importance_map
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { seamlight::importance::importance_map(p0, p1, p2) } };

// seamlight::importance::subject_mask
const _: () = { fn call(p0: &mut seamlight::Context, p1: &seamlight::importance::SubjectModel, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { seamlight::importance::subject_mask(p0, p1, p2, p3) } };

// seamlight::pixel_art::Scaler
const _: () = { assert!(seamlight::pixel_art::Scaler::Scale2x as isize == 0) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Scale3x as isize == 1) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Scale4x as isize == 2) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Eagle as isize == 3) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Sai2x as isize == 4) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Hq2x as isize == 5) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Hq3x as isize == 6) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Hq4x as isize == 7) };
const _: () = { assert!(seamlight::pixel_art::Scaler::Depixelize as isize == 8) };
const _: () = { const HAS: &'static [seamlight::pixel_art::Scaler] = <seamlight::pixel_art::Scaler>::ALL; };
const _: () = { fn call(p0: seamlight::pixel_art::Scaler) -> &'static str { <seamlight::pixel_art::Scaler>::name(p0) } };
const _: () = { fn call(p0: seamlight::pixel_art::Scaler) -> std::option::Option<usize> { <seamlight::pixel_art::Scaler>::factor(p0) } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::pixel_art::Scaler) -> impl std::hash::Hash { value } };

// seamlight::pixel_art::depixelize_to_svg
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: usize, p3: usize) -> seamlight::Result<std::string::String> { seamlight::pixel_art::depixelize_to_svg(p0, p1, p2, p3) } };

// seamlight::pixel_art::scale
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: seamlight::pixel_art::Scaler) -> seamlight::Result<()> { seamlight::pixel_art::scale(p0, p1, p2, p3) } };

// seamlight::resample::AffineOptions
const _: () = { fn fields(value: seamlight::resample::AffineOptions) { let _: *const [f64; 6] = &raw const value.matrix; } };
const _: () = { fn fields(value: seamlight::resample::AffineOptions) { let _: *const seamlight::resample::Filter = &raw const value.filter; } };
const _: () = { fn fields(value: seamlight::resample::AffineOptions) { let _: *const bool = &raw const value.stored_values; } };
const _: () = { fn fields(value: seamlight::resample::AffineOptions) { let _: *const [f32; 4] = &raw const value.fill; } };
const _: () = { fn fields(value: seamlight::resample::AffineOptions) { let _: *const f32 = &raw const value.fill_alpha; } };
const _: () = { fn call() -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::new() } };
const _: () = { fn call(p0: seamlight::resample::AffineOptions, p1: [f64; 6]) -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::matrix(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::AffineOptions, p1: seamlight::resample::Filter) -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::filter(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::AffineOptions, p1: bool) -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::stored_values(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::AffineOptions, p1: [f32; 4]) -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::fill(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::AffineOptions, p1: f32) -> seamlight::resample::AffineOptions { <seamlight::resample::AffineOptions>::fill_alpha(p0, p1) } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::resample::AffineOptions) -> impl std::default::Default { value } };

// seamlight::resample::DownscaleOptions
const _: () = { fn fields(value: seamlight::resample::DownscaleOptions) { let _: *const f32 = &raw const value.sharpness; } };
const _: () = { fn fields(value: seamlight::resample::DownscaleOptions) { let _: *const bool = &raw const value.sharpen_luminance; } };
const _: () = { fn fields(value: seamlight::resample::DownscaleOptions) { let _: *const bool = &raw const value.level_contrast; } };
const _: () = { fn fields(value: seamlight::resample::DownscaleOptions) { let _: *const [seamlight::resample::Edge; 2] = &raw const value.edges; } };
const _: () = { fn fields(value: seamlight::resample::DownscaleOptions) { let _: *const f32 = &raw const value.alpha_coverage; } };
const _: () = { fn call() -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::new() } };
const _: () = { fn call(p0: seamlight::resample::DownscaleOptions, p1: f32) -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::sharpness(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::DownscaleOptions, p1: bool) -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::sharpen_luminance(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::DownscaleOptions, p1: bool) -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::level_contrast(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::DownscaleOptions, p1: [seamlight::resample::Edge; 2]) -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::edges(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::DownscaleOptions, p1: f32) -> seamlight::resample::DownscaleOptions { <seamlight::resample::DownscaleOptions>::alpha_coverage(p0, p1) } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::DownscaleOptions) -> impl std::cmp::PartialEq { value } };

// seamlight::resample::Edge
const _: () = { assert!(seamlight::resample::Edge::Cut as isize == 0) };
const _: () = { assert!(seamlight::resample::Edge::Clamp as isize == 1) };
const _: () = { assert!(seamlight::resample::Edge::Wrap as isize == 2) };
const _: () = { assert!(seamlight::resample::Edge::Reflect as isize == 3) };
const _: () = { assert!(seamlight::resample::Edge::Zero as isize == 4) };
const _: () = { const HAS: &'static [seamlight::resample::Edge] = <seamlight::resample::Edge>::ALL; };
const _: () = { fn call(p0: seamlight::resample::Edge) -> &'static str { <seamlight::resample::Edge>::name(p0) } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::resample::Edge) -> impl std::hash::Hash { value } };

// seamlight::resample::Filter
const _: () = { assert!(seamlight::resample::Filter::Lanczos3 as isize == 0) };
const _: () = { assert!(seamlight::resample::Filter::Nearest as isize == 1) };
const _: () = { assert!(seamlight::resample::Filter::Area as isize == 2) };
const _: () = { assert!(seamlight::resample::Filter::AreaRounded as isize == 3) };
const _: () = { assert!(seamlight::resample::Filter::Bilinear as isize == 4) };
const _: () = { assert!(seamlight::resample::Filter::Bicubic as isize == 5) };
const _: () = { assert!(seamlight::resample::Filter::Mitchell as isize == 6) };
const _: () = { assert!(seamlight::resample::Filter::MagicKernelSharp as isize == 7) };
const _: () = { assert!(seamlight::resample::Filter::Auto as isize == 8) };
const _: () = { const HAS: &'static [seamlight::resample::Filter] = <seamlight::resample::Filter>::ALL; };
const _: () = { fn call(p0: seamlight::resample::Filter) -> &'static str { <seamlight::resample::Filter>::name(p0) } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::resample::Filter) -> impl std::hash::Hash { value } };

// seamlight::resample::Rect
const _: () = { fn fields(value: seamlight::resample::Rect) { let _: *const f64 = &raw const value.x; } };
const _: () = { fn fields(value: seamlight::resample::Rect) { let _: *const f64 = &raw const value.y; } };
const _: () = { fn fields(value: seamlight::resample::Rect) { let _: *const f64 = &raw const value.width; } };
const _: () = { fn fields(value: seamlight::resample::Rect) { let _: *const f64 = &raw const value.height; } };
const _: () = { fn fields(value: seamlight::resample::Rect) { let seamlight::resample::Rect { x: _, y: _, width: _, height: _, } = value; } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::Rect) -> impl std::cmp::PartialEq { value } };

// seamlight::resample::Region
const _: () = { fn fields(value: seamlight::resample::Region) { let _: *const usize = &raw const value.x; } };
const _: () = { fn fields(value: seamlight::resample::Region) { let _: *const usize = &raw const value.y; } };
const _: () = { fn fields(value: seamlight::resample::Region) { let _: *const usize = &raw const value.width; } };
const _: () = { fn fields(value: seamlight::resample::Region) { let _: *const usize = &raw const value.height; } };
const _: () = { fn fields(value: seamlight::resample::Region) { let seamlight::resample::Region { x: _, y: _, width: _, height: _, } = value; } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::resample::Region) -> impl std::hash::Hash { value } };

// seamlight::resample::ResizeOptions
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const seamlight::resample::Filter = &raw const value.filter; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const bool = &raw const value.fixed_window; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const bool = &raw const value.stored_values; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const bool = &raw const value.anti_ringing; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const std::option::Option<seamlight::resample::Rect> = &raw const value.source; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const f32 = &raw const value.sharpness; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const bool = &raw const value.sharpen_luminance; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const bool = &raw const value.level_contrast; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const [seamlight::resample::Edge; 2] = &raw const value.edges; } };
const _: () = { fn fields(value: seamlight::resample::ResizeOptions) { let _: *const f32 = &raw const value.alpha_coverage; } };
const _: () = { fn call() -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::new() } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: seamlight::resample::Filter) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::filter(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: bool) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::fixed_window(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: bool) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::stored_values(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: bool) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::anti_ringing(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: seamlight::resample::Rect) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::source(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: f32) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::sharpness(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: bool) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::sharpen_luminance(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: bool) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::level_contrast(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: [seamlight::resample::Edge; 2]) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::edges(p0, p1) } };
const _: () = { fn call(p0: seamlight::resample::ResizeOptions, p1: f32) -> seamlight::resample::ResizeOptions { <seamlight::resample::ResizeOptions>::alpha_coverage(p0, p1) } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::ResizeOptions) -> impl std::cmp::PartialEq { value } };

// seamlight::resample::Resizer
const _: () = { fn call(p0: &mut seamlight::Context, p1: &seamlight::Description, p2: &seamlight::Description, p3: &seamlight::resample::ResizeOptions) -> seamlight::Result<seamlight::resample::Resizer> { <seamlight::resample::Resizer>::new(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::resample::Resizer, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { <seamlight::resample::Resizer>::run(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::resample::Resizer, p1: &mut seamlight::Context, p2: std::option::Option<seamlight::ImageView<'_>>, p3: seamlight::ImageViewMut<'_>) -> seamlight::Result<seamlight::resample::Streamed> { <seamlight::resample::Resizer>::stream(p0, p1, p2, p3) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::resample::Resizer) { <seamlight::resample::Resizer>::restart(p0) } };
const _: () = { fn call<'this>(p0: &'this seamlight::resample::Resizer, p1: seamlight::resample::Region) -> seamlight::Result<seamlight::resample::Region> { <seamlight::resample::Resizer>::tile_source(p0, p1) } };
const _: () = { fn call<'this>(p0: &'this mut seamlight::resample::Resizer, p1: &mut seamlight::Context, p2: seamlight::ImageView<'_>, p3: (usize,usize,), p4: seamlight::ImageViewMut<'_>, p5: (usize,usize,)) -> seamlight::Result<()> { <seamlight::resample::Resizer>::render_tile(p0, p1, p2, p3, p4, p5) } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Resizer) -> impl std::fmt::Debug { value } };

// seamlight::resample::Streamed
const _: () = { fn fields(value: seamlight::resample::Streamed) { let _: *const usize = &raw const value.taken; } };
const _: () = { fn fields(value: seamlight::resample::Streamed) { let _: *const usize = &raw const value.given; } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::resample::Streamed) -> impl std::cmp::Eq { value } };

// seamlight::resample::affine
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::resample::AffineOptions) -> seamlight::Result<()> { seamlight::resample::affine(p0, p1, p2, p3) } };

// seamlight::resample::downscale
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::resample::DownscaleOptions) -> seamlight::Result<()> { seamlight::resample::downscale(p0, p1, p2, p3) } };

// seamlight::resample::resize
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::resample::ResizeOptions) -> seamlight::Result<()> { seamlight::resample::resize(p0, p1, p2, p3) } };

// seamlight::resample::resize_memory
const _: () = { fn call(p0: &mut seamlight::Context, p1: &seamlight::Description, p2: &seamlight::Description, p3: &seamlight::resample::ResizeOptions) -> seamlight::Result<u64> { seamlight::resample::resize_memory(p0, p1, p2, p3) } };

// seamlight::retarget::Method
const _: () = { assert!(seamlight::retarget::Method::Auto as isize == 0) };
const _: () = { assert!(seamlight::retarget::Method::Crop as isize == 1) };
const _: () = { assert!(seamlight::retarget::Method::Warp as isize == 2) };
const _: () = { const HAS: &'static [seamlight::retarget::Method] = <seamlight::retarget::Method>::ALL; };
const _: () = { fn call(p0: seamlight::retarget::Method) -> &'static str { <seamlight::retarget::Method>::name(p0) } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::retarget::Method) -> impl std::hash::Hash { value } };

// seamlight::retarget::Mix
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const f64 = &raw const value.scale; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const seamlight::resample::Rect = &raw const value.crop; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const f64 = &raw const value.cropped; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const f64 = &raw const value.carved; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const f64 = &raw const value.warped; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const f64 = &raw const value.stretched; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const u64 = &raw const value.protected_lost; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const u64 = &raw const value.marked_left; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const seamlight::retarget::RetargetStep = &raw const value.step; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const usize = &raw const value.subjects; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const usize = &raw const value.subjects_cut; } };
const _: () = { fn fields(value: seamlight::retarget::Mix) { let _: *const usize = &raw const value.subjects_harmed; } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::retarget::Mix) -> impl std::cmp::PartialEq { value } };

// seamlight::retarget::RetargetOptions
const _: () = { fn fields(value: seamlight::retarget::RetargetOptions) { let _: *const seamlight::retarget::Method = &raw const value.method; } };
const _: () = { fn fields(value: seamlight::retarget::RetargetOptions) { let _: *const f32 = &raw const value.amount; } };
const _: () = { fn fields(value: seamlight::retarget::RetargetOptions) { let _: *const f32 = &raw const value.max_crop; } };
const _: () = { fn fields(value: seamlight::retarget::RetargetOptions) { let _: *const std::option::Option<(f32,f32,)> = &raw const value.focus; } };
const _: () = { fn call() -> seamlight::retarget::RetargetOptions { <seamlight::retarget::RetargetOptions>::new() } };
const _: () = { fn call(p0: seamlight::retarget::RetargetOptions, p1: seamlight::retarget::Method) -> seamlight::retarget::RetargetOptions { <seamlight::retarget::RetargetOptions>::method(p0, p1) } };
const _: () = { fn call(p0: seamlight::retarget::RetargetOptions, p1: f32) -> seamlight::retarget::RetargetOptions { <seamlight::retarget::RetargetOptions>::amount(p0, p1) } };
const _: () = { fn call(p0: seamlight::retarget::RetargetOptions, p1: f32) -> seamlight::retarget::RetargetOptions { <seamlight::retarget::RetargetOptions>::max_crop(p0, p1) } };
const _: () = { fn call(p0: seamlight::retarget::RetargetOptions, p1: (f32,f32,)) -> seamlight::retarget::RetargetOptions { <seamlight::retarget::RetargetOptions>::focus(p0, p1) } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetOptions) -> impl std::default::Default { value } };

// seamlight::retarget::RetargetStep
const _: () = { assert!(seamlight::retarget::RetargetStep::Scale as isize == 0) };
const _: () = { assert!(seamlight::retarget::RetargetStep::Crop as isize == 1) };
const _: () = { assert!(seamlight::retarget::RetargetStep::MildWarp as isize == 2) };
const _: () = { assert!(seamlight::retarget::RetargetStep::Warp as isize == 3) };
const _: () = { const HAS: &'static [seamlight::retarget::RetargetStep] = <seamlight::retarget::RetargetStep>::ALL; };
const _: () = { fn call(p0: seamlight::retarget::RetargetStep) -> &'static str { <seamlight::retarget::RetargetStep>::name(p0) } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::marker::Send { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::marker::Sync { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::marker::Unpin { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::panic::UnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::panic::RefUnwindSafe { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::clone::Clone { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::marker::Copy { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::fmt::Debug { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::default::Default { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::cmp::PartialEq { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::cmp::Eq { value } };
const _: () = { fn has(value: seamlight::retarget::RetargetStep) -> impl std::hash::Hash { value } };

// seamlight::retarget::importance_map
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>) -> seamlight::Result<()> { seamlight::retarget::importance_map(p0, p1, p2) } };

// seamlight::retarget::plan
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>], p2: usize, p3: usize, p4: &seamlight::retarget::RetargetOptions) -> seamlight::Result<(seamlight::Plan,seamlight::retarget::Mix,)> { seamlight::retarget::plan(p0, p1, p2, p3, p4) } };

// seamlight::retarget::replan
const _: () = { fn call(p0: &mut seamlight::Context, p1: &[seamlight::ImageView<'_>], p2: usize, p3: usize, p4: &seamlight::retarget::RetargetOptions, p5: std::option::Option<&seamlight::Plan>) -> seamlight::Result<(seamlight::Plan,seamlight::retarget::Mix,)> { seamlight::retarget::replan(p0, p1, p2, p3, p4, p5) } };

// seamlight::retarget::retarget
const _: () = { fn call(p0: &mut seamlight::Context, p1: seamlight::ImageView<'_>, p2: seamlight::ImageViewMut<'_>, p3: &seamlight::retarget::RetargetOptions) -> seamlight::Result<seamlight::retarget::Mix> { seamlight::retarget::retarget(p0, p1, p2, p3) } };
