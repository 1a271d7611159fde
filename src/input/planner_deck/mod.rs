//! The input of VOACAP or of ITURHFProp, as the members of the forecast that it describes.

mod cards;
mod iturhfprop;
mod program;
#[cfg(test)]
mod tests;
mod translation;
mod voacap;

pub use program::Program;
pub use translation::PlannerDeck;
