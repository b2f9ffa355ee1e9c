//! How keys and pointers move a setpoint. No single slip may move it far.

use motorbench_text::number::Range;

/// As in the style sheet, in pixels.
const THUMB_WIDTH: f64 = 22.0;
/// Within this many pixels of rest, a drag is at rest.
const SNAP: f64 = 5.0;
const ARROW_SHARE: f64 = 0.01;
const PAGE_SHARE: f64 = 0.04;
/// A device may round a setpoint by this share of the range, or by a step.
const ROUNDING_SHARE: f64 = 0.0025;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub range: Range,
    /// The value that asks for no motion.
    pub rest: Option<f64>,
}

impl Scale {
    fn span(self) -> f64 {
        self.range.max - self.range.min
    }

    /// Where `value` lies on the track, from 0 to 1.
    pub fn share(self, value: f64) -> f64 {
        if self.span() > 0.0 {
            ((value - self.range.min) / self.span()).clamp(0.0, 1.0)
        } else {
            0.0
        }
    }

    /// The most whole steps within `share` of the range.
    fn stride(self, share: f64) -> f64 {
        let (Range { step, stepped, .. }, most) = (self.range, share * self.span());
        match (most / step + 1e-9).floor() * step {
            0.0 if stepped => step,
            0.0 => most,
            stride => stride,
        }
    }

    /// The value after a key, or `None` for a key that is not the slider's.
    pub fn after_key(self, value: f64, key: &str, is_repeat: bool) -> Option<f64> {
        let arrow = self.stride(ARROW_SHARE).min(self.range.step);
        // A book on the keyboard would reach the end within a second.
        let page = if is_repeat { 0.0 } else { self.stride(PAGE_SHARE) };
        let change = match key {
            "ArrowRight" | "ArrowUp" => arrow,
            "ArrowLeft" | "ArrowDown" => -arrow,
            "PageUp" => page,
            "PageDown" => -page,
            "Home" | "End" => 0.0,
            _ => return None,
        };
        // A held key stops at rest, as a drag does.
        let is_held_at_rest = is_repeat && self.is_rest(value);
        Some(if is_held_at_rest { value } else { self.towards(value, value + change) })
    }

    /// For assistive technology, which names the value. `None` if that is no small step.
    pub fn after_request(self, value: f64, wanted: f64) -> Option<f64> {
        ((wanted - value).abs() <= self.stride(PAGE_SHARE) + 1e-9)
            .then(|| self.towards(value, wanted))
    }

    fn is_rest(self, value: f64) -> bool {
        self.rest.is_some_and(|rest| (value - rest).abs() <= 1e-6 * self.span())
    }

    /// Goes no further than rest, or than an end.
    fn towards(self, from: f64, to: f64) -> f64 {
        match self.rest {
            Some(rest) if self.is_rest(to) => rest,
            Some(rest) if !self.is_rest(from) && (from < rest) != (to < rest) => rest,
            // The ends are rounded inwards, so a value can lie just beyond one.
            _ => to.max(self.range.min.min(from)).min(self.range.max.max(from)),
        }
    }
}

/// The values that a slider has sent, from the last one that was reported back.
#[derive(Default)]
pub struct SentValues(Vec<f64>);

impl SentValues {
    pub fn push(&mut self, value: f64) {
        self.0.push(value);
    }

    /// Takes each new setpoint that is reported. Returns `false` if something else has set it, such as
    /// Halt or a run. The slider's next step must then count from there.
    pub fn explain(&mut self, scale: Scale, reported: f64) -> bool {
        let rounding = scale.range.step.max(ROUNDING_SHARE * scale.span());
        let own = self.0.iter().position(|sent| (sent - reported).abs() <= rounding);
        self.0.drain(..own.unwrap_or(self.0.len()));
        own.is_some()
    }
}

/// In pixels, from the slider's top left corner.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Spot {
    pub x: f64,
    pub y: f64,
}

/// A pointer that holds the thumb.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drag {
    scale: Scale,
    /// How far the thumb can move, in pixels.
    travel: f64,
    is_touch: bool,
    pressed: Spot,
    from: f64,
    has_begun: bool,
    /// The last value that was not rest. The drag stays on its side.
    side: f64,
}

impl Drag {
    /// `None` if the press misses the thumb.
    pub fn grab(
        scale: Scale,
        value: f64,
        width: f64,
        pressed: Spot,
        is_touch: bool,
    ) -> Option<Self> {
        let travel = width - THUMB_WIDTH;
        let thumb = THUMB_WIDTH / 2.0 + scale.share(value) * travel;
        let reach = if is_touch { THUMB_WIDTH } else { THUMB_WIDTH / 2.0 + 2.0 };
        let drag =
            Self { scale, travel, is_touch, pressed, from: value, has_begun: false, side: value };
        (travel > 0.0 && (pressed.x - thumb).abs() <= reach).then_some(drag)
    }

    /// The value with the pointer here. `None` while this could still be a click or a scroll.
    pub fn move_to(&mut self, spot: Spot) -> Option<f64> {
        let (across, down) = (spot.x - self.pressed.x, spot.y - self.pressed.y);
        self.has_begun |= match self.is_touch {
            true => across.abs() >= 12.0 && across.abs() > 2.0 * down.abs(),
            false => across.abs() >= 3.0,
        };
        if !self.has_begun {
            return None;
        }
        let (scale, per_pixel) = (self.scale, self.scale.span() / self.travel);
        let free = self.from + across * per_pixel;
        let snapped = scale.rest.filter(|rest| (free - rest).abs() <= SNAP * per_pixel);
        let stepped = (free / scale.range.step).round() / scale.range.step.recip();
        let value = scale.towards(self.side, snapped.unwrap_or(stepped));
        if !scale.is_rest(value) {
            self.side = value;
        }
        Some(value)
    }
}
