//! Chains in which arrival may be uncertain.

use crate::exact::ExactChain;
use crate::support::*;
use mfpt::nalgebra::DMatrix;
use mfpt::{Diagonal, Kind, Passage};
use proptest::prelude::*;

const INF: f64 = f64::INFINITY;

#[test]
fn absorbing_states_return_in_one_step_or_never() {
    assert_eq!(times(&DMatrix::identity(2, 2), Kind::Stochastic), square(&[1.0, INF, INF, 1.0]));
    assert_eq!(times(&square(&[0.0, 4.0, 0.0, 0.0]), Kind::Weights), square(&[INF, 1.0, INF, 1.0]));
    assert_eq!(times(&square(&[-4.0, 4.0, 0.0, 0.0]), Kind::Rates), square(&[INF, 0.25, INF, INF]));
    assert_eq!(times(&square(&[1.0]), Kind::Stochastic), square(&[1.0]));
}

#[test]
fn the_smallest_leak_makes_arrival_uncertain() {
    let q = square(&[0.0, 1e300, 5e-324, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
    let m = times(&q, Kind::Rates);
    assert_eq!((m[(0, 1)], m[(1, 0)]), (INF, 1.0));
}

/// Mostly forward edges give long runs of post-dominators, and several closed classes.
fn tangled(n: usize, seed: u64, decades: f64) -> DMatrix<f64> {
    let mut random = Random::new(seed);
    let (density, mut w) = (random.unit(), random.rates(n, 0.5 / n as f64, decades));
    for i in 0..n {
        for j in (i.saturating_sub(2)..n.min(i + 3)).filter(|&j| j != i + 1) {
            w[(i, j)] +=
                f64::from(random.unit() < 0.4 * density) * 10_f64.powf(-decades * random.unit());
        }
        if i + 1 < n && random.unit() > 1.5 / n as f64 {
            w[(i, i + 1)] += 10_f64.powf(-decades * random.unit());
        }
    }
    let order = random.order(n);
    w.select_rows(&order).select_columns(&order)
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn small_patterns_match_brute_force(n in 1_usize..8, seed: u64) {
        let w = tangled(n, seed, 30.0);
        let durations: Vec<_> = (0..n).map(|i| 0.25 + (i * i) as f64).collect();
        let exact = ExactChain::new(&w, &durations);
        let m: Vec<_> = (0..n).flat_map(|j| exact.column(j)).collect();
        for chain in both_forms(&w, &of_kind(Kind::Weights).holding_times(&durations)) {
            assert_digits(&chain.matrix().unwrap().value, &m, DOUBLE);
        }
    }

    #[test]
    fn passages_match_brute_force(n in 3_usize..8, seed: u64, avoiding: bool) {
        let w = tangled(n, seed, 30.0);
        let durations: Vec<_> = (0..n).map(|i| 0.5 + i as f64).collect();
        let (targets, avoid) = ([0, 1, 0], &[2][..usize::from(avoiding)]);
        let exact = ExactChain::new(&w, &durations).arrival(&targets, avoid);
        for chain in both_forms(&w, &of_kind(Kind::Weights).holding_times(&durations)) {
            assert_digits(
                &chain.hit_probabilities(&targets, avoid).unwrap().value,
                &exact.chance,
                DOUBLE,
            );
            let passage = Passage::to(&targets).avoiding(avoid);
            assert_digits(
                &chain.time_to(&passage).unwrap().value.mean,
                &exact.unconditional_mean(),
                DOUBLE,
            );
            let given = chain.time_to(&passage.conditional().with_variance()).unwrap().value;
            assert_digits(&given.mean, &exact.mean, DOUBLE);
            let second_moment = given.variance.unwrap() + given.mean.map(|mean| mean * mean);
            assert_digits(&second_moment, &exact.second_moment, DOUBLE);
        }
    }

    /// The time to one state finds its structure by reachability, and the matrix by post-dominators.
    #[test]
    fn the_matrix_its_columns_and_the_time_to_a_set_agree(n in 2_usize..70, seed: u64) {
        let w = tangled(n, seed, 8.0);
        let [dense, sparse] = both_forms(&w, &of_kind(Kind::Weights).diagonal(Diagonal::Zero));
        let m = dense.matrix().unwrap().value;
        for j in 0..n {
            assert_digits(
                m.column(j),
                &dense.time_to(&Passage::to(&[j])).unwrap().value.mean,
                DOUBLE,
            );
        }
        let columns = [n - 1, n / 2, 0, n / 2, n / 3];
        for chain in [dense, sparse] {
            assert_digits(
                &chain.columns(&columns).unwrap().value,
                &m.select_columns(&columns),
                DOUBLE,
            );
        }
    }
}
