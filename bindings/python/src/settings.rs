//! A call's settings, from a dict that has only those which were given.

use crate::call::{self, Watch};
use mfpt::{Options, Passage, Quantity, Selection, Start};
use numpy::{PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyString};
use std::str::FromStr;

#[derive(Default)]
pub struct Settings {
    options: Options<'static>,
    holding_times: Option<Vec<f64>>,
    within: Option<Vec<usize>>,
    pub progress: Option<Py<PyAny>>,
    sets: Vec<Vec<usize>>,
    avoid: Vec<usize>,
    origin: Option<Vec<usize>>,
    rows: Option<Vec<usize>>,
    columns: Option<Vec<usize>>,
    start: Option<Vec<f64>>,
    /// Times or probabilities.
    pub points: Vec<f64>,
    pub state_rewards: Option<Vec<f64>>,
    horizon: Option<f64>,
    discount: Option<f64>,
    conditional: bool,
    variance: bool,
    pub of: Quantity,
    pub level: f64,
    /// The states in each part of the counts.
    pub states: usize,
}

impl Settings {
    pub fn new(given: &Bound<'_, PyDict>) -> PyResult<Self> {
        let mut all = Self::default();
        for (name, value) in given {
            let numbers = || PyResult::Ok(value.extract::<PyReadonlyArray1<'_, f64>>()?.to_vec()?);
            match name.extract::<&str>()? {
                "kind" => all.options = all.options.kind(word(&value)?),
                "diagonal" => all.options = all.options.diagonal(word(&value)?),
                "precision" => all.options = all.options.precision(word(&value)?),
                "threads" => all.options = all.options.threads(value.extract()?),
                "holding_times" => all.holding_times = Some(numbers()?),
                "within" => all.within = Some(value.extract()?),
                "within_largest" => all.options = all.options.within_largest_class(),
                "of" => all.of = word(&value)?,
                "level" => all.level = value.extract()?,
                "states" => all.states = value.extract()?,
                "progress" => all.progress = Some(value.unbind()),
                "sets" => all.sets = value.extract()?,
                "avoid" => all.avoid = value.extract()?,
                "origin" => all.origin = Some(value.extract()?),
                "rows" => all.rows = Some(value.extract()?),
                "columns" => all.columns = Some(value.extract()?),
                "start" => all.start = Some(numbers()?),
                "points" => all.points = numbers()?,
                "state_rewards" => all.state_rewards = Some(numbers()?),
                "horizon" => all.horizon = Some(value.extract()?),
                "discount" => all.discount = Some(value.extract()?),
                "conditional" => all.conditional = true,
                "variance" => all.variance = true,
                other => return Err(PyKeyError::new_err(other.to_owned())),
            }
        }
        Ok(all)
    }

    pub fn options<'a>(&'a self, watch: Watch<'a>) -> Options<'a> {
        let options: Options<'a> = self.options;
        let options = self.within.iter().fold(options, |options, states| options.within(states));
        self.holding_times
            .iter()
            .fold(options.progress(watch), |options, times| options.holding_times(times))
    }

    pub fn sets(&self) -> Vec<&[usize]> {
        Vec::from_iter(self.sets.iter().map(Vec::as_slice))
    }

    pub fn selection(&self) -> Selection<'_> {
        let part = self.rows.iter().fold(Selection::all(), |part, rows| part.rows(rows));
        let part = self.start.iter().fold(part, |part, start| part.starting_with(start));
        self.columns.iter().fold(part, |part, columns| part.columns(columns))
    }

    pub fn start(&self) -> Option<Start<'_>> {
        self.start.as_deref().map(Start::Distribution).or(self.origin.as_deref().map(Start::Set))
    }

    pub fn passage<'a>(&'a self, sets: &'a [&'a [usize]]) -> Passage<'a> {
        let passage = Passage::to_first_of(sets).avoiding(&self.avoid);
        let passage = self.origin.iter().fold(passage, |passage, set| passage.starting_in(set));
        let passage =
            self.start.iter().fold(passage, |passage, start| passage.starting_with(start));
        let passage = self.horizon.into_iter().fold(passage, Passage::with_horizon);
        let passage = self.discount.into_iter().fold(passage, Passage::with_discount);
        let passage = if self.conditional { passage.conditional() } else { passage };
        if self.variance { passage.with_variance() } else { passage }
    }
}

/// The value that an option's word names. Anything but a string is refused under its own text.
pub fn word<T: FromStr<Err = mfpt::Error>>(given: &Bound<'_, PyAny>) -> PyResult<T> {
    let text = given.cast::<PyString>().cloned().or_else(|_| given.repr())?;
    call::checked(given.py(), text.to_string_lossy().parse())
}
