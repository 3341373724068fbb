//! Checked dates, with or without a time of day.

use std::cmp::Ordering;

use crate::{Error, Ref, arm};

/// A day of the Gregorian calendar, with or without a time of day. It exists: there is no 30 February.
///
/// ```
/// use iso10303::project::Date;
///
/// let half_past_nine_in_delhi = Date::new(2028, 2, 29)?.with_time(9, 30, 0.0, 330)?;
/// assert_eq!(Date::new(2027, 2, 29).unwrap_err().to_string(), "day: February 2027 has no day 29");
/// # Ok::<(), iso10303::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    year: i32,
    month: u8,
    day: u8,
    time: Option<Time>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Time {
    hour: u8,
    minute: u8,
    second: f64,
    utc_offset_minutes: i16,
}

/// A zone is less than a day from UTC.
const MAX_OFFSET_MINUTES: f64 = 1439.0;

/// Each month's name, and its days in a year that is no leap year.
const MONTHS: [(&str, i64); 12] = [
    ("January", 31),
    ("February", 28),
    ("March", 31),
    ("April", 30),
    ("May", 31),
    ("June", 30),
    ("July", 31),
    ("August", 31),
    ("September", 30),
    ("October", 31),
    ("November", 30),
    ("December", 31),
];

/// Why the calendar has no such day, if it has none.
pub(crate) fn missing_day(year: i64, month: i64, day: i64) -> Option<String> {
    if !(1..=12).contains(&month) {
        return Some(format!("there is no month {month}"));
    }
    let (name, mut days) = MONTHS[month as usize - 1];
    if month == 2 && is_leap_year(year) {
        days += 1;
    }
    if (1..=days).contains(&day) {
        return None;
    }
    Some(format!("{name} {year} has no day {day}"))
}

fn is_leap_year(year: i64) -> bool {
    year % 4 == 0 && (year % 100 != 0 || year % 400 == 0)
}

impl Date {
    /// A day, with the year in full and January as month 1.
    ///
    /// # Errors
    /// Names `month` or `day` if the calendar does not have it.
    pub fn new(year: i32, month: u8, day: u8) -> Result<Self, Error> {
        if let Some(problem) = missing_day(year.into(), month.into(), day.into()) {
            let is_month = (1..=12).contains(&month);
            let field = if is_month { "day" } else { "month" };
            return Err(Error::invalid(field, problem));
        }
        Ok(Self {
            year,
            month,
            day,
            time: None,
        })
    }

    /// The same day at a time on the 24-hour clock, in a zone that is `utc_offset_minutes` ahead of UTC.
    ///
    /// # Errors
    /// Names the argument that is out of range. `second` may be 60, for a leap second.
    pub fn with_time(
        self,
        hour: u8,
        minute: u8,
        second: f64,
        utc_offset_minutes: i16,
    ) -> Result<Self, Error> {
        within("hour", hour.into(), 0.0, 23.0)?;
        within("minute", minute.into(), 0.0, 59.0)?;
        within("second", second, 0.0, 60.0)?;
        within(
            "utc_offset_minutes",
            utc_offset_minutes.into(),
            -MAX_OFFSET_MINUTES,
            MAX_OFFSET_MINUTES,
        )?;
        Ok(Self {
            time: Some(Time {
                hour,
                minute,
                second,
                utc_offset_minutes,
            }),
            ..self
        })
    }

    /// Adds it as instances, for an attribute such as the `planned_start_date` of an [`arm::Event`].
    pub fn add_to(self, model: &mut arm::Model) -> arm::DateOrDateTimeSelect {
        self.add_as(model)
    }

    /// Adds it for either SELECT that takes a date: that of a planned date, or that of an actual one.
    pub(super) fn add_as<S>(self, model: &mut arm::Model) -> S
    where
        S: From<Ref<arm::CalendarDate>> + From<Ref<arm::DateTime>>,
    {
        let date_component = model.add(arm::CalendarDate {
            year_component: i64::from(self.year).into(),
            month_component: i64::from(self.month).into(),
            day_component: i64::from(self.day).into(),
        });
        let Some(time) = self.time else {
            return date_component.into();
        };
        let date_time = arm::DateTime {
            date_component,
            time_component: time.add_to(model),
        };
        model.add(date_time).into()
    }
}

impl Time {
    fn add_to(self, model: &mut arm::Model) -> Ref<arm::LocalTime> {
        let zone = model.add(self.zone());
        model.add(arm::LocalTime {
            hour_component: i64::from(self.hour).into(),
            minute_component: Some(i64::from(self.minute).into()),
            second_component: Some(self.second.into()),
            zone,
        })
    }

    fn zone(self) -> arm::TimeOffset {
        let offset = i64::from(self.utc_offset_minutes);
        let minutes = offset.abs() % 60;
        arm::TimeOffset {
            hour_offset: offset.abs() / 60,
            minute_offset: if minutes == 0 { None } else { Some(minutes) },
            sense: match offset.cmp(&0) {
                Ordering::Less => arm::OffsetOrientation::Behind,
                Ordering::Equal => arm::OffsetOrientation::Exact,
                Ordering::Greater => arm::OffsetOrientation::Ahead,
            },
        }
    }
}

fn within(field: &str, value: f64, least: f64, greatest: f64) -> Result<(), Error> {
    if (least..=greatest).contains(&value) {
        return Ok(());
    }
    let problem = format!("{value} is not from {least} to {greatest}");
    Err(Error::invalid(field, problem))
}
