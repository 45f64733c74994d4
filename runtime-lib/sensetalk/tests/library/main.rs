//! The library, through the evaluator: on real files, servers and programs.

mod colors;
mod csv_and_json;
mod dates;
mod dialogs;
mod excel;
mod files;
mod processes;
mod reference;
mod scratch;
mod sockets;
mod sorting;
mod streams;
mod trees;
mod values;
mod web;
