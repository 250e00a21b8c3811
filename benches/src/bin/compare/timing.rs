//! Timing on a machine whose speed drifts.

use std::time::Instant;

use landin_benches::Parser;

pub fn seconds(work: impl FnOnce()) -> f64 {
    let start = Instant::now();
    work();
    start.elapsed().as_secs_f64()
}

pub fn median(mut times: Vec<f64>) -> f64 {
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}

/// Each entrant's time for a whole pass over its files. They take turns, so a drift hits all. The
/// first gets its median, and each other the median of its ratios to the first in the same round.
pub fn race(entrants: &[(Parser, &[String])], rounds: usize) -> Vec<f64> {
    let mut times = vec![Vec::new(); entrants.len()];
    for _ in 0..rounds {
        for (times, (parser, files)) in times.iter_mut().zip(entrants) {
            times.push(seconds(|| parser.run(files)));
        }
    }
    let first = median(times[0].clone());
    let ratios = |own: &[f64]| own.iter().zip(&times[0]).map(|(own, first)| own / first).collect();
    times.iter().map(|own| first * median(ratios(own))).collect()
}

pub fn megabytes_a_second(bytes: usize, seconds: f64) -> f64 {
    bytes as f64 / seconds / 1e6
}
