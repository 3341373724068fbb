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
    let Some((_, (name, days))) = (1..).zip(MONTHS).find(|&(number, _)| number == month) else {
        return Some(format!("there is no month {month}"));
    };
    let has_leap_day = month == 2 && year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    (day < 1 || day > days + i64::from(has_leap_day))
        .then(|| format!("{name} {year} has no day {day}"))
}

impl Date {
    /// A day, with the year in full and January as month 1.
    ///
    /// # Errors
    /// Names `month` or `day` if the calendar does not have it.
    pub fn new(year: i32, month: u8, day: u8) -> Result<Self, Error> {
        match missing_day(year.into(), month.into(), day.into()) {
            Some(problem) => Err(Error::invalid(
                if (1..=12).contains(&month) {
                    "day"
                } else {
                    "month"
                },
                problem,
            )),
            None => Ok(Self {
                year,
                month,
                day,
                time: None,
            }),
        }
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
            -1439.0,
            1439.0,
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
        let offset = i64::from(time.utc_offset_minutes);
        let zone = model.add(arm::TimeOffset {
            hour_offset: offset.abs() / 60,
            minute_offset: Some(offset.abs() % 60).filter(|&minutes| minutes != 0),
            sense: match offset.cmp(&0) {
                Ordering::Less => arm::OffsetOrientation::Behind,
                Ordering::Equal => arm::OffsetOrientation::Exact,
                Ordering::Greater => arm::OffsetOrientation::Ahead,
            },
        });
        let time_component = model.add(arm::LocalTime {
            hour_component: i64::from(time.hour).into(),
            minute_component: Some(i64::from(time.minute).into()),
            second_component: Some(time.second.into()),
            zone,
        });
        model
            .add(arm::DateTime {
                date_component,
                time_component,
            })
            .into()
    }
}

fn within(field: &str, value: f64, least: f64, greatest: f64) -> Result<(), Error> {
    if (least..=greatest).contains(&value) {
        return Ok(());
    }
    Err(Error::invalid(
        field,
        format!("{value} is not from {least} to {greatest}"),
    ))
}
