//! `catalog`: organising a folder by content. Nothing is ever moved, deleted or overwritten.

mod clusters;
mod collection;
mod copies;
mod duplicates;
mod fingerprint;

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde_json::{Value, json};

use crate::failure::{Failure, Outcome};
use crate::limits::Limits;
use crate::output::{self, counted, path_json, printable};
use crate::paths::is_same_file;
use crate::{interrupt, values};
use collection::Collection;
use fingerprint::{Fingerprint, similarity};

#[derive(clap::Args)]
pub struct Common {
    /// The folder, with its subfolders
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Print JSON in place of a table
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    limits: Limits,
}

#[derive(clap::Subcommand)]
pub enum Catalog {
    /// List groups of the same picture in other formats, sizes, qualities or rotations, the best copy first
    Duplicates(Common),
    /// Rank the pictures of a folder by how like one image they are
    Similar {
        image: PathBuf,
        /// How many to list
        #[arg(long, value_name = "N", default_value_t = 10)]
        top: usize,
        #[command(flatten)]
        common: Common,
    },
    /// Cluster pictures by colour and structure
    Group {
        /// Copy each cluster into a folder of its own in here
        #[arg(short, long, value_name = "OUT")]
        output: Option<PathBuf>,
        /// How alike a cluster's pictures are, from 0 to 1; higher makes more clusters
        #[arg(long, value_name = "SCORE", default_value_t = 0.8, value_parser = values::within(0.0..=1.0f32))]
        likeness: f32,
        #[command(flatten)]
        common: Common,
    },
    /// Name the subfolder that best suits each new image, and how clear the choice is
    Place {
        #[arg(value_name = "IMAGE", required = true)]
        images: Vec<PathBuf>,
        #[command(flatten)]
        common: Common,
    },
}

impl Catalog {
    pub fn run(self) -> Outcome {
        match self {
            Self::Duplicates(common) => common.duplicates(),
            Self::Similar { image, top, common } => common.similar(image, top),
            Self::Group { output, likeness, common } => common.group(output.as_deref(), likeness),
            Self::Place { images, common } => common.place(&images),
        }
    }
}

/// A likeness from 0 to 1, in thousandths. Dividing by the lengths takes out their rounding.
fn score(first: &Fingerprint, second: &Fingerprint) -> f64 {
    let lengths = similarity(&first.content, &first.content) * similarity(&second.content, &second.content);
    (f64::from(similarity(&first.content, &second.content) / lengths.sqrt()) * 1000.0).round() / 1000.0
}

fn shown(path: &Path) -> String {
    printable(path.display())
}

impl Common {
    fn collection(&self, except: Option<&Path>) -> Outcome<Collection> {
        Collection::of_folder(&self.folder, except, &self.limits)
    }

    fn print(&self, entries: impl Iterator<Item = (Value, String)>) -> Outcome {
        let (values, lines): (Vec<_>, String) = entries.unzip();
        if self.json { output::print_json(&values.into()) } else { output::print(lines) }
    }

    /// `groups` hold indices into the collection.
    fn print_groups(&self, collection: &Collection, groups: &[Vec<usize>]) -> Outcome {
        self.print(groups.iter().zip(1..).map(|(group, number)| {
            let items = || group.iter().map(|&index| &collection.items[index]);
            let line = |item: &collection::Item| {
                format!(
                    "  {:>11}  {:>7} kB  {}\n",
                    format!("{}x{}", item.size.0, item.size.1),
                    item.bytes.div_ceil(1000),
                    shown(&item.path)
                )
            };
            (
                items().map(|item| path_json(&item.path)).collect(),
                format!("group {number}\n{}", items().map(line).collect::<String>()),
            )
        }))?;
        if !self.limits.quiet && !self.json {
            output::message(format!(
                "{} among {}",
                counted(groups.len(), "group"),
                counted(collection.items.len(), "picture")
            ));
        }
        collection.check_all_read()
    }

    fn duplicates(&self) -> Outcome {
        let collection = self.collection(None)?;
        let mut groups = duplicates::groups(&collection.fingerprints);
        let merit = |&index: &usize| {
            let item = &collection.items[index];
            (Reverse(item.size.0 * item.size.1), item.is_lossy, Reverse(item.bytes))
        };
        groups.iter_mut().for_each(|group| group.sort_by_key(merit));
        self.print_groups(&collection, &groups)
    }

    fn similar(&self, image: PathBuf, top: usize) -> Outcome {
        let query = Collection::of_files(&[image], &self.limits)?;
        query.check_all_read()?;
        let collection = self.collection(None)?;
        let mut ranked: Vec<_> = collection
            .items
            .iter()
            .zip(&collection.fingerprints)
            .map(|(item, fingerprint)| (score(fingerprint, &query.fingerprints[0]), &item.path))
            .collect();
        ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
        let others =
            ranked.into_iter().filter(|(_, path)| !is_same_file(path, &query.items[0].path)).take(top);
        self.print(others.map(|(score, path)| {
            (json!({ "path": path_json(path), "score": score }), format!("{score:.3}  {}\n", shown(path)))
        }))?;
        collection.check_all_read()
    }

    fn group(&self, output: Option<&Path>, likeness: f32) -> Outcome {
        let collection = self.collection(output)?;
        let (groups, mut copied) = (clusters::clusters(&collection.fingerprints, likeness), Ok(()));
        for (group, number) in groups.iter().zip(1..) {
            let Some(folder) = output.map(|output| output.join(format!("group-{number:03}"))) else { break };
            for &index in group {
                interrupt::check()?;
                if let Err(failure) = copies::copy_into(&collection.items[index].path, &folder) {
                    output::message(format_args!("error: {failure}"));
                    copied = Err(Failure::Reported);
                }
            }
        }
        self.print_groups(&collection, &groups).and(copied)
    }

    fn place(&self, images: &[PathBuf]) -> Outcome {
        let (new, collection) = (Collection::of_files(images, &self.limits)?, self.collection(None)?);
        let is_new = |path: &Path| {
            new.items
                .iter()
                .any(|item| item.path.file_name() == path.file_name() && is_same_file(&item.path, path))
        };
        let mut folders: BTreeMap<&Path, Vec<&Fingerprint>> = BTreeMap::new();
        for (item, fingerprint) in
            collection.items.iter().zip(&collection.fingerprints).filter(|(item, _)| !is_new(&item.path))
        {
            item.path
                .parent()
                .filter(|&parent| parent != self.folder)
                .into_iter()
                .for_each(|parent| folders.entry(parent).or_default().push(fingerprint));
        }
        if folders.is_empty() {
            return Err(Failure::file(&self.folder, "it has no subfolder with pictures to compare with"));
        }
        self.print(new.items.iter().zip(&new.fingerprints).map(|(item, fingerprint)| {
            let best_in = |fingerprints: &[&Fingerprint]| fingerprints.iter().map(|other| score(fingerprint, other)).fold(0.0, f64::max);
            let mut ranked: Vec<_> = folders.iter().map(|(folder, fingerprints)| (best_in(fingerprints), folder)).collect();
            ranked.sort_by(|first, second| second.0.total_cmp(&first.0));
            let (score, folder) = ranked[0];
            let margin = ((score - ranked.get(1).map_or(0.0, |next| next.0)) * 1000.0).round() / 1000.0;
            let clarity = if margin >= 0.05 && score >= 0.8 { "clear" } else if margin >= 0.015 { "likely" } else { "unclear" };
            let entry = json!({ "image": path_json(&item.path), "folder": path_json(folder), "score": score, "margin": margin, "clarity": clarity });
            (entry, format!("{score:.3}  {clarity:<7} (+{margin:.3})  {} -> {}\n", shown(&item.path), shown(folder)))
        }))?;
        new.check_all_read().and(collection.check_all_read())
    }
}
