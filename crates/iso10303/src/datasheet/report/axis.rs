//! A linear axis with round ticks.

use crate::maths::Value;

const WANTED_STEPS: f64 = 5.0;

pub(super) struct Axis {
    /// The first and the last tick, as multiples of the step.
    first: f64,
    last: f64,
    step: f64,
    /// Where those two are drawn.
    start: f64,
    end: f64,
}

impl Axis {
    /// The axis that covers the numbers, drawn from `start` to `end`. For 23 to 410, its ticks are 0, 100, … 500.
    pub fn covering(numbers: &[f64], start: f64, end: f64) -> Self {
        let mut low = numbers.iter().copied().fold(f64::INFINITY, f64::min);
        let mut high = numbers.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        if high - low <= high.abs() * 1e-9 {
            let margin = if high == 0.0 { 1.0 } else { high.abs() / 10.0 };
            low -= margin;
            high += margin;
        }
        let rough_step = high / WANTED_STEPS - low / WANTED_STEPS;
        let power = 10_f64.powf(rough_step.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step = steps
            .into_iter()
            .find(|&step| step * 1.3 >= rough_step)
            .unwrap_or(10.0 * power);
        Self {
            first: (low / step).floor(),
            last: (high / step).ceil(),
            step,
            start,
            end,
        }
    }

    pub fn position(&self, number: f64) -> f64 {
        let share = (number / self.step - self.first) / (self.last - self.first);
        self.start + share * (self.end - self.start)
    }

    /// Each with its position and its label.
    pub fn ticks(&self) -> Vec<(f64, String)> {
        let count = (self.last - self.first).min(4.0 * WANTED_STEPS) as u32;
        let tick = |index| {
            let number = (self.first + f64::from(index)) * self.step;
            (self.position(number), label(number))
        };
        (0..=count).map(tick).collect()
    }
}

fn label(number: f64) -> String {
    // Adding 0 makes -0 the same as 0.
    let number = format!("{number:.11e}").parse().unwrap_or(number) + 0.0;
    if number != 0.0 && !(1e-3..1e6).contains(&number.abs()) {
        return format!("{number:e}");
    }
    Value::Real(number).to_string()
}
