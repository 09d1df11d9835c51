//! Pages: whose turn it is, and for how long.

mod against_the_model;
mod model;
mod priorities;
mod priority_properties;
mod turn_lengths;
mod turn_properties;
mod turns;
