//! Limits under which no input is slow by right, so that a slow one is a finding.

use hilbert90::Control;
use hilbert90::format::Settings;
use std::time::Duration;

pub fn settings() -> Settings {
    let mut settings = Settings::default();
    settings.limits.bits = 1 << 12;
    settings.limits.conductor = 500;
    settings.limits.degree = 24;
    settings.limits.size = 1 << 23;
    settings
}

pub fn control() -> Control {
    Control::new().with_timeout(Duration::from_secs(1))
}
