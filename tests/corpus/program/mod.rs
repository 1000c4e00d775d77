//! What only the program does, against files made by others' tools.

mod catalog;
mod faces;
mod heif;
