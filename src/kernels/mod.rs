//! The only code that names faer: views, multiplication, LU, triangular solves and orderings,
//! and the threads that run them.

mod lu;
mod matrix;
mod multiply;
mod ordering;
mod team;

pub use faer::reborrow::{Reborrow, ReborrowMut};
pub use faer::{MatMut, MatRef};
pub use lu::{Triangle, invert, solve_triangular};
pub use matrix::{Matrix, as_column, as_column_mut, carve, column, column_mut, footprint};
pub use matrix::{copy, transpose_in_place, view_of};
pub use multiply::{
    Native, Scalar, add_columns, multiply, multiply_add, multiply_in_place, vectorised,
};
pub use ordering::Supernodes;
pub use team::run;
