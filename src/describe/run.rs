use motorbench_link::run::{Channel, Ending, Flaw, Plan};
use motorbench_link::{Bound, Guard, Trip};

use super::Tone;
use crate::number::{self, NumberError, with_unit};
use crate::runs::{Departure, FileError, LARGEST_FILE, Shape};
use crate::text::{self, guard, run as t, run_file};

pub fn channel(channel: Channel) -> &'static str {
    match channel {
        Channel::Step => t::speed_step(),
        _ => super::reading(channel.reading()),
    }
}

pub fn shape(shape: Shape) -> &'static str {
    match shape {
        Shape::Staircase => t::staircase(),
        Shape::Ramp => t::ramp(),
        Shape::Step => t::step(),
        Shape::Sine => t::sine(),
        Shape::Hold => t::hold(),
    }
}

fn amount(value: f64, unit: &str) -> String {
    with_unit(&number::shortest((value * 1e4).round() / 1e4), unit)
}

pub fn flaw(row: usize, flaw: Flaw, unit: &str) -> String {
    let cause = match flaw {
        Flaw::TooShort => return run_file::too_short().into(),
        Flaw::TooManyPoints => return run_file::too_many_rows(Plan::MOST_POINTS),
        Flaw::TimeOutOfRange => run_file::time_out_of_range(Plan::LONGEST_SECONDS / 3600.0),
        Flaw::OutOfOrder => run_file::out_of_order().into(),
        Flaw::ThirdAtOneTime => run_file::third().into(),
        Flaw::OutOfRange(range) => {
            run_file::out_of_range(amount(range.min, ""), amount(range.max, unit))
        }
        Flaw::TooSteep(rate) => run_file::too_steep(amount(rate, unit)),
    };
    run_file::at_row(row, cause)
}

/// `channels` are those of the device.
pub fn file_error(error: &FileError, channels: &[Channel]) -> String {
    use run_file as t;
    let title = |channel: &Channel| format!("{} ({})", channel.reading().name(), channel.unit());
    let titles = channels.iter().map(title).collect::<Vec<_>>().join(", ");
    let (row, cause) = match error {
        FileError::TooLarge => return t::too_large(LARGEST_FILE / 1_000_000),
        FileError::NoHeader => return t::no_header(titles),
        FileError::Flawed(row, cause) => return flaw(*row, *cause, ""),
        FileError::OtherChannel(row, found) => (row, t::other_channel(title(found), titles)),
        FileError::TwoColumns(row, first, second) => (row, t::two_columns(first, second)),
        FileError::UnknownUnit(row, column) => (row, t::unknown_unit(column, titles)),
        FileError::UnclosedQuote(row) => (row, t::unclosed_quote().into()),
        FileError::TooManyCells(row) => (row, t::too_many_cells().into()),
        FileError::Cell(row, cell, _) if cell.is_empty() => (row, t::empty().into()),
        FileError::Cell(row, cell, NumberError::Ambiguous { .. }) => (row, t::ambiguous(cell)),
        FileError::Cell(row, cell, _) => (row, t::not_a_number(cell)),
    };
    t::at_row(row, cause)
}

pub fn ending(ending: &Ending) -> (String, Tone) {
    match ending {
        Ending::Completed => (t::completed().into(), Tone::Plain),
        Ending::ByUser => (t::ended_by_user().into(), Tone::Plain),
        Ending::Stopped => (t::stopped().into(), Tone::Warning),
        Ending::Fault(fault) => (t::fault(super::fault(fault, "title"), &fault.code), Tone::Danger),
        Ending::Refused(_) => (t::refused().into(), Tone::Warning),
        Ending::NotFollowing { channel, planned, measured } => {
            let [planned, measured] = [planned, measured].map(|value| {
                with_unit(&number::format(*value, channel.reading().decimals()), channel.unit())
            });
            (t::not_following(measured, planned), Tone::Danger)
        }
    }
}

/// What to know before pressing Start run.
pub fn departure(departure: Departure) -> Vec<String> {
    let Departure { channel, rest, first, reverse } = departure;
    let value = |value| amount(value, channel.unit());
    let away = departure.is_away_from_rest().then(|| match channel {
        Channel::Signal => t::starts_off_idle(value(first), value(rest)),
        Channel::Position => t::starts_with_move(value(rest), value(first)),
        _ => t::starts_off_rest(value(first)),
    });
    let reverse = reverse.map(|lowest| match channel {
        Channel::Signal => t::goes_below_idle(value(lowest)),
        _ => t::goes_into_reverse(value(lowest)),
    });
    away.into_iter().chain(reverse).collect()
}

pub fn departure_question(Departure { channel, rest, first, .. }: Departure) -> String {
    let [first_signal, idle] = [first, rest].map(|value| amount(value, channel.unit()));
    if first < rest {
        t::far_below_idle(first_signal, idle)
    } else {
        t::far_above_idle(first_signal, idle)
    }
}

fn bound(guard: Guard) -> String {
    let limit = amount(guard.limit, guard.reading.unit());
    let bound =
        if guard.bound == Bound::Minimum { guard::below(limit) } else { guard::above(limit) };
    match guard.hold_ms {
        0 => bound,
        hold => guard::held(bound, amount(f64::from(hold) / 1000.0, "s")),
    }
}

pub fn guard(guard: Guard) -> String {
    let (reading, bound) = (super::reading(guard.reading), bound(guard));
    let rule =
        if guard.stops { guard::stops_if(reading, bound) } else { guard::warns_if(reading, bound) };
    guard.address.map_or(rule.clone(), |address| text::guard::at_address(address, rule))
}

pub fn trip(Trip { guard, value }: Trip) -> (String, Tone) {
    let reading = super::reading(guard.reading);
    let cause = match value {
        // One more decimal than on a tile, or the value might look equal to the limit.
        Some(value) => {
            let value = number::format(value, guard.reading.decimals() + 1);
            guard::beyond(reading, with_unit(&value, guard.reading.unit()), bound(guard))
        }
        None => guard::stale(reading),
    };
    if guard.stops {
        (guard::tripped(cause), Tone::Danger)
    } else {
        (guard::warned(cause), Tone::Warning)
    }
}
