//! A fill-reducing order (approximate minimum degree) and its supernodes.

use crate::Result;
use crate::error::fail;
use crate::runtime::{Watch, Work, memory};
use faer::Side;
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::cholesky::supernodal::SymbolicSupernodalCholesky;
use faer::sparse::linalg::cholesky::{CholeskySymbolicParams, SymbolicCholesky};
use faer::sparse::linalg::cholesky::{
    SymbolicCholeskyRaw, SymmetricOrdering, factorize_symbolic_cholesky,
};
use faer::sparse::linalg::{SupernodalThreshold, SymbolicSupernodalParams};
use std::ops::Range;
use std::sync::{Arc, mpsc};

/// Supernodes of up to so many states are merged if at most this share of the result is zeros.
const RELAXATION: &[(usize, f64)] = &[(4, 1.0), (16, 0.5), (48, 0.1), (usize::MAX, 0.05)];

/// Patterns with fewer entries are ordered too quickly to need cancelling.
const QUICK_ENTRIES: usize = 100_000;

/// Groups of states that are eliminated together, children before parents.
pub struct Supernodes(SymbolicCholesky<usize>);

impl Supernodes {
    /// Analyses a symmetric pattern, given as its upper triangle in compressed columns.
    ///
    /// faer's analysis cannot be stopped, so a large one runs on a thread that owns its data.
    /// A cancelled call leaves that thread to finish alone and free them.
    pub fn analyse(starts: Vec<usize>, rows: Vec<usize>, work: Work<'_>) -> Result<Self> {
        if rows.len() < QUICK_ENTRIES {
            return Self::analyse_here(&starts, &rows);
        }
        let pattern = Arc::new((starts, rows));
        let (shared, (sender, receiver)) = (Arc::clone(&pattern), mpsc::sync_channel(1));
        let job = move || drop(sender.send(Self::analyse_here(&shared.0, &shared.1)));
        let builder = std::thread::Builder::new().name("mfpt".into());
        let Some(thread) = memory::can_map(200e6).then(|| builder.spawn(job).ok()).flatten() else {
            return Self::analyse_here(&pattern.0, &pattern.1);
        };
        loop {
            match receiver.recv_timeout(Watch::INTERVAL) {
                Ok(supernodes) => {
                    drop(thread.join());
                    return supernodes;
                }
                Err(mpsc::RecvTimeoutError::Timeout) => work.check()?,
                Err(_) => fail!(Internal, "the ordering failed. Please report this chain."),
            }
        }
    }

    fn analyse_here(starts: &[usize], rows: &[usize]) -> Result<Self> {
        let n = starts.len() - 1;
        let pattern = SymbolicSparseColMatRef::new_checked(n, n, starts, None, rows);
        let parameters = CholeskySymbolicParams {
            supernodal_flop_ratio_threshold: SupernodalThreshold::FORCE_SUPERNODAL,
            supernodal_params: SymbolicSupernodalParams { relax: Some(RELAXATION) },
            ..Default::default()
        };
        match factorize_symbolic_cholesky(pattern, Side::Upper, SymmetricOrdering::Amd, parameters)
        {
            Ok(symbolic) => Ok(Self(symbolic)),
            Err(_) => fail!(Memory, "out of memory while ordering {n} states. Free some memory."),
        }
    }

    fn raw(&self) -> &SymbolicSupernodalCholesky<usize> {
        match self.0.raw() {
            SymbolicCholeskyRaw::Supernodal(supernodes) => supernodes,
            SymbolicCholeskyRaw::Simplicial(_) => unreachable!("supernodes were forced"),
        }
    }

    /// The state at each place of the order, and the place of each state.
    pub fn order(&self) -> (&[usize], &[usize]) {
        self.0.perm().expect("an ordering was asked for").arrays()
    }

    pub fn count(&self) -> usize {
        self.raw().n_supernodes()
    }

    /// The places that supernode `s` eliminates.
    pub fn pivots(&self, s: usize) -> Range<usize> {
        self.raw().supernode_begin()[s]..self.raw().supernode_end()[s]
    }

    /// The later places that those are joined to by then, in increasing order.
    pub fn border(&self, s: usize) -> &[usize] {
        self.raw().supernode(s).pattern()
    }
}
