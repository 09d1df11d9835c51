//! Pages: whose turn it is, and for how long.

mod priorities;
mod priority_properties;
mod turn_lengths;
mod turn_properties;
mod turns;
