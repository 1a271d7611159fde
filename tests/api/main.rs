//! Tests of the built binary, as a server and as a command.
#![allow(clippy::unwrap_used, clippy::panic)]

mod antenna;
mod command;
mod contract;
mod deck;
mod docs;
mod environments;
mod feeds;
mod figures;
mod grids;
mod harness;
mod hlism;
mod inputs;
mod ionosphere;
mod layers;
mod limits;
mod nowcast;
mod operations;
mod planning;
mod release;
mod research;
mod sky;
mod space_weather;
mod stations;
mod trace;
mod wave_normals;
