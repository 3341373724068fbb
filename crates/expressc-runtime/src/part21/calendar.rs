//! The date and the time, for the headers of new files and of archives.

use std::fmt;
use std::time::{SystemTime, UNIX_EPOCH};

const SECONDS_PER_DAY: u64 = 24 * 60 * 60;

/// A moment in UTC. It displays as ISO 8601 has it.
pub struct DateTime {
    pub year: u64,
    pub month: u64,
    pub day: u64,
    pub hour: u64,
    pub minute: u64,
    pub second: u64,
}

impl DateTime {
    pub fn now() -> Self {
        // A bare WebAssembly module has no clock, and asking for the time panics there.
        if cfg!(all(target_family = "wasm", target_os = "unknown")) {
            return Self::from_unix_time(0);
        }
        let elapsed = SystemTime::now().duration_since(UNIX_EPOCH);
        Self::from_unix_time(elapsed.unwrap_or_default().as_secs())
    }

    fn from_unix_time(seconds: u64) -> Self {
        let mut days_left = seconds / SECONDS_PER_DAY;
        let mut year = 1970;
        let mut month = 1;
        while days_left >= days_in(year, month) {
            days_left -= days_in(year, month);
            if month == 12 {
                year += 1;
            }
            month = month % 12 + 1;
        }
        Self {
            year,
            month,
            day: days_left + 1,
            hour: seconds / 3600 % 24,
            minute: seconds / 60 % 60,
            second: seconds % 60,
        }
    }
}

impl fmt::Display for DateTime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}-{:02}-{:02}", self.year, self.month, self.day)?;
        write!(f, "T{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        f.write_str("+00:00")
    }
}

fn days_in(year: u64, month: u64) -> u64 {
    match month {
        2 if is_leap_year(year) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

fn is_leap_year(year: u64) -> bool {
    if year.is_multiple_of(100) {
        return year.is_multiple_of(400);
    }
    year.is_multiple_of(4)
}

#[cfg(test)]
mod tests {
    use super::DateTime;

    #[test]
    fn time_stamps_follow_the_calendar() {
        let time_stamp = |seconds| DateTime::from_unix_time(seconds).to_string();
        assert_eq!(time_stamp(0), "1970-01-01T00:00:00+00:00");
        assert_eq!(time_stamp(951_868_799), "2000-02-29T23:59:59+00:00");
        assert_eq!(time_stamp(4_107_542_400), "2100-03-01T00:00:00+00:00");
    }
}
