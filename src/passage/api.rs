//! The questions as Rust callers see them.

use super::{Passage, Rounding, matrix, stationary, to_set};
use crate::chain::{Compressed, Entries, Major, Model};
use crate::kernels::{Matrix, view_of};
use crate::reduction::Wide;
use crate::runtime::memory;
use crate::{Answer, Options, Real, Result, Warning};
use nalgebra::{DMatrix, DVector};
use std::marker::PhantomData;

/// Every mean first passage time of the stochastic matrix `p`, with the default [`Options`].
///
/// # Errors
/// As for [`Chain::dense`] and [`Chain::matrix`].
pub fn passage_times<T: Real>(p: &DMatrix<T>) -> Result<Answer<DMatrix<T>>> {
    Chain::dense(p, &Options::new())?.matrix()
}

/// A checked Markov chain. States count from 0.
///
/// Every question can fail with [`Memory`](crate::ErrorKind::Memory) or
/// [`Cancelled`](crate::ErrorKind::Cancelled), and one that names states with
/// [`States`](crate::ErrorKind::States).
pub struct Chain<'a, T: Real> {
    model: Model<'a>,
    precision: PhantomData<T>,
}

/// The answer to a [`Passage`]: an entry for each state, or one entry for a mixed start.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Times<T: Real> {
    /// Zero on the targets, and infinite where arrival is not certain (or, for a conditional
    /// passage, not possible).
    pub mean: DVector<T>,
    /// Present after [`Passage::with_variance`].
    pub variance: Option<DVector<T>>,
}

impl<'a, T: Real> Chain<'a, T> {
    /// The chain whose weight from state i to state j is `p[(i, j)]`. The matrix is not copied.
    ///
    /// # Errors
    /// If `p` is not square, has a bad entry or row sum, or does not suit the options.
    pub fn dense(p: &'a DMatrix<T>, options: &Options<'a>) -> Result<Self> {
        let model = Model::from_dense(T::dense(Entries::Borrowed(view_of(p))), options)?;
        Ok(Self { model, precision: PhantomData })
    }

    /// The chain of a matrix in compressed sparse rows: row i has `values[k]` in column
    /// `columns[k]`, for k in `starts[i]..starts[i + 1]`. Indices may be unsorted, repeated
    /// entries are summed, and zeros are not transitions.
    ///
    /// # Errors
    /// As for [`dense`](Self::dense), and if the index arrays are broken.
    pub fn csr(
        starts: &[usize],
        columns: &[usize],
        values: &[T],
        options: &Options<'a>,
    ) -> Result<Self> {
        Self::compressed(Major::Row, starts, columns, values, options)
    }

    /// Like [`csr`](Self::csr), for compressed sparse columns.
    ///
    /// # Errors
    /// As for [`csr`](Self::csr).
    pub fn csc(
        starts: &[usize],
        rows: &[usize],
        values: &[T],
        options: &Options<'a>,
    ) -> Result<Self> {
        Self::compressed(Major::Column, starts, rows, values, options)
    }

    fn compressed(
        major: Major,
        starts: &[usize],
        indices: &[usize],
        values: &[T],
        options: &Options<'a>,
    ) -> Result<Self> {
        let matrix =
            Compressed { major, n: starts.len().saturating_sub(1), starts, indices, values };
        Ok(Self {
            model: Model::from_sparse(matrix, T::epsilon().into(), options)?,
            precision: PhantomData,
        })
    }

    /// The number of states.
    pub fn states(&self) -> usize {
        self.model.states()
    }

    /// The mean time from each state (row) to each state (column), infinite where arrival is
    /// not certain.
    pub fn matrix(&self) -> Result<Answer<DMatrix<T>>> {
        let mut m = result_matrix(self.states(), self.states())?;
        let overflow = matrix::whole(&self.model, m.view_mut())?;
        Ok(self.answer(m.into_nalgebra(), overflow))
    }

    /// Those columns of [`matrix`](Self::matrix), at the cost of one factorisation.
    pub fn columns(&self, targets: &[usize]) -> Result<Answer<DMatrix<T>>> {
        matrix::check_columns(&self.model, targets)?;
        let mut m = result_matrix(self.states(), targets.len())?;
        let overflow = matrix::columns(&self.model, targets, m.view_mut())?;
        Ok(self.answer(m.into_nalgebra(), overflow))
    }

    /// The mean, and perhaps the variance, of the time to a set.
    pub fn time_to(&self, passage: &Passage<'_>) -> Result<Answer<Times<T>>> {
        let (means, variances) = to_set::times(&self.model, passage)?;
        let rounding = Rounding::default();
        let mean = rounded(&means, &rounding)?;
        let variance = passage.variance.then(|| rounded(&variances, &rounding)).transpose()?;
        Ok(self.answer(Times { mean, variance }, rounding.warning::<T>()))
    }

    /// The probability, from each state, of ever reaching `targets` without first visiting
    /// `avoid`. With `avoid` this is the committor.
    pub fn hit_probabilities(
        &self,
        targets: &[usize],
        avoid: &[usize],
    ) -> Result<Answer<DVector<T>>> {
        let h = to_set::probabilities(&self.model, targets, avoid)?;
        Ok(self.answer(rounded(&h, &Rounding::default())?, None))
    }

    /// The long-run share of time in each state: a row for each closed class, in the order of
    /// their first states.
    pub fn stationary(&self) -> Result<Answer<DMatrix<T>>> {
        let classes = stationary::closed_classes(&self.model)?;
        let mut p = result_matrix(classes.count(), self.states())?;
        stationary::distributions(&self.model, &classes, p.view_mut())?;
        Ok(self.answer(p.into_nalgebra(), None))
    }

    /// Kemeny's constant Σⱼ≠ᵢ πⱼ·mᵢⱼ, of the chain's one closed class.
    ///
    /// # Errors
    /// [`NoAnswer`](crate::ErrorKind::NoAnswer) if there are several closed classes.
    pub fn kemeny(&self) -> Result<Answer<T>> {
        let rounding = Rounding::default();
        let constant = rounding.round(stationary::kemeny(&self.model)?);
        Ok(self.answer(constant, rounding.warning::<T>()))
    }

    fn answer<V>(&self, value: V, warning: Option<Warning>) -> Answer<V> {
        Answer::new(value, [self.model.warning.clone(), warning])
    }
}

impl<T: Real> std::fmt::Debug for Chain<'_, T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Chain").field("states", &self.states()).finish_non_exhaustive()
    }
}

fn result_matrix<T: Real>(rows: usize, cols: usize) -> Result<Matrix<T>> {
    matrix::require_memory(rows, cols, size_of::<T>())?;
    Matrix::zeros(rows, cols)
}

fn rounded<T: Real>(values: &[Wide], rounding: &Rounding) -> Result<DVector<T>> {
    Ok(DVector::from_vec(memory::collect(values.iter().map(|&x| rounding.round(x)))?))
}
