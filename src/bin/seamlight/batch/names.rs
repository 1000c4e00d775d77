//! The names of results. Only what the user typed as OUT can hold placeholders: an input's name stays text.

use std::ffi::{OsStr, OsString};
use std::path::{Component, Path, PathBuf, is_separator};

use crate::size::Dimensions;

#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Text(OsString),
    /// Where the input lies below its folder. It is put in by itself, so that a tree keeps its shape.
    Subfolder,
    Name,
    Extension,
    /// Nothing, if there is no extension.
    DotAndExtension,
    Size,
    Width,
    Height,
}

const PLACEHOLDERS: [(&str, Piece); 6] = [
    ("{name}", Piece::Name),
    (".{ext}", Piece::DotAndExtension),
    ("{ext}", Piece::Extension),
    ("{size}", Piece::Size),
    ("{width}", Piece::Width),
    ("{height}", Piece::Height),
];

/// A result's path, with gaps that the input and the result fill.
#[derive(Clone, Debug, Default)]
pub struct Pattern(Vec<Piece>);

impl Pattern {
    pub fn file(path: &Path) -> Self {
        Self(vec![Piece::Text(path.into())])
    }

    /// Results in a folder have their input's name, and its size after that if there are several.
    pub fn folder(path: &Path, has_several_sizes: bool) -> Self {
        let mut pattern = Self::file(&path.join(""));
        pattern.push(if has_several_sizes { "{name}-{size}.{ext}" } else { "{name}.{ext}" }, true);
        pattern
    }

    /// `None` if `path` holds no placeholder.
    pub fn parse(path: &Path) -> Option<Self> {
        let text = path.to_str().filter(|text| PLACEHOLDERS.iter().any(|(word, _)| text.contains(word)))?;
        let text = match typed_extension(path) {
            _ if text.ends_with(is_separator) => format!("{text}{{name}}.{{ext}}"),
            None if !text.ends_with("{ext}") => format!("{text}.{{ext}}"),
            _ => text.to_owned(),
        };
        let name_at = text.find("{name}").unwrap_or(0);
        let (folders, rest) = text.split_at(text[..name_at].rfind(is_separator).map_or(0, |at| at + 1));
        let mut pattern = Self::default();
        pattern.push(folders, false);
        pattern.push(rest, rest.contains("{name}"));
        Some(pattern)
    }

    fn push(&mut self, mut text: &str, in_subfolder: bool) {
        self.0.extend(in_subfolder.then_some(Piece::Subfolder));
        while !text.is_empty() {
            let found =
                PLACEHOLDERS.iter().filter_map(|(word, piece)| Some((text.find(word)?, *word, piece)));
            let Some((at, word, piece)) = found.min_by_key(|&(at, ..)| at) else {
                return self.0.push(Piece::Text(text.into()));
            };
            self.0.extend([Piece::Text(text[..at].into()), piece.clone()]);
            text = &text[at + word.len()..];
        }
    }

    pub fn has_name(&self) -> bool {
        self.0.contains(&Piece::Name)
    }

    pub fn has_size(&self) -> bool {
        self.0.iter().any(|piece| matches!(piece, Piece::Size | Piece::Width | Piece::Height))
    }

    fn filled(&self, value: impl Fn(&Piece) -> Option<OsString>) -> Self {
        Self(self.0.iter().map(|piece| value(piece).map_or_else(|| piece.clone(), Piece::Text)).collect())
    }

    pub fn with_size_label(&self, label: &str) -> Self {
        self.filled(|piece| (*piece == Piece::Size).then(|| label.into()))
    }

    /// `input` is relative to its folder. `extension` replaces its own.
    pub fn with_input(&self, input: &Path, extension: Option<&str>) -> Self {
        let extension = extension.map(OsStr::new).or(input.extension());
        // Dots alone, or nothing, could join the dots and separators around them to name another folder.
        let harmless = |part: Option<&OsStr>| {
            let bytes = part.unwrap_or_default().as_encoded_bytes();
            match part.filter(|_| bytes.iter().any(|byte| !matches!(byte, b'.' | b' '))) {
                Some(part) => part.into(),
                None => "_".repeat(bytes.len().max(1)).into(),
            }
        };
        self.filled(|piece| match piece {
            Piece::Subfolder => {
                let folders = input.parent().into_iter().flat_map(Path::components);
                Some(
                    folders
                        .filter(|part| matches!(part, Component::Normal(_)))
                        .collect::<PathBuf>()
                        .join("")
                        .into(),
                )
            }
            Piece::Name => Some(harmless(input.file_stem())),
            Piece::Extension => Some(harmless(extension)),
            Piece::DotAndExtension => {
                let extension = extension.filter(|extension| !extension.is_empty());
                Some(extension.into_iter().flat_map(|extension| [OsStr::new("."), extension]).collect())
            }
            _ => None,
        })
    }

    pub fn with_dimensions(&self, (width, height): Dimensions) -> Self {
        self.filled(|piece| match piece {
            Piece::Width => Some(width.to_string().into()),
            Piece::Height => Some(height.to_string().into()),
            _ => None,
        })
    }

    fn texts(&self) -> impl Iterator<Item = Option<&OsStr>> {
        self.0.iter().map(|piece| if let Piece::Text(text) = piece { Some(&**text) } else { None })
    }

    /// The path, once no gap is left.
    pub fn path(&self) -> Option<PathBuf> {
        self.texts().collect::<Option<OsString>>().map(PathBuf::from)
    }

    /// The deepest folder that holds every result.
    pub fn root(&self) -> PathBuf {
        let mut start: OsString = self.texts().map_while(|text| text).collect();
        // Something must follow the last separator, for `parent` to take it off.
        start.push("_");
        Path::new(&start).parent().unwrap_or(Path::new("")).to_owned()
    }
}

/// The extension that OUT spells out, if any.
pub fn typed_extension(path: &Path) -> Option<&OsStr> {
    let is_folder = path.to_string_lossy().ends_with(is_separator);
    let has_placeholder =
        |extension: &OsStr| PLACEHOLDERS.iter().any(|(word, _)| extension.to_string_lossy().contains(word));
    path.extension().filter(|extension| !is_folder && !has_placeholder(extension))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tree_keeps_its_shape_and_an_inputs_braces_stay_text() {
        for (typed, path, root) in [
            ("out/{name}-{width}x{height}.webp", "out/trip/a{width}-80x60.webp", "out"),
            ("out/small-{name}", "out/trip/small-a{width}.jpg", "out"),
            ("out/{size}/", "out/80x/trip/a{width}.jpg", "out/80x"),
            ("out/w{width}/{name}.{ext}", "out/w80/trip/a{width}.jpg", "out"),
            ("{name}/{size}.png", "trip/a{width}/80x.png", ""),
            ("{ext}/{name}.{size}", "jpg/trip/a{width}.80x.jpg", ""),
        ] {
            let pattern = Pattern::parse(typed.as_ref()).unwrap().with_size_label("80x");
            let named = pattern.with_input("trip/a{width}.jpg".as_ref(), None).with_dimensions((80, 60));
            assert_eq!((named.path(), pattern.root()), (Some(path.into()), root.into()), "{typed}");
        }
        assert!(Pattern::parse("{other}.png".as_ref()).is_none());
    }

    #[test]
    fn no_part_of_a_name_leads_to_another_folder() {
        for (typed, input, path) in [
            ("out/{name}/a.png", "...png", "out/__/a.png"),
            ("out/.{name}/a.png", "..png", "out/._/a.png"),
            ("out/{name}.{ext}/a.png", "...", "out/__/a.png"),
            ("{ext}/{name}.png", "bare", "_/bare.png"),
            ("out/{name}.png", "/etc/../a.png", "out/etc/a.png"),
        ] {
            let named = Pattern::parse(typed.as_ref()).unwrap().with_input(input.as_ref(), None);
            assert_eq!(named.path(), Some(path.into()), "{typed}");
        }
    }
}
