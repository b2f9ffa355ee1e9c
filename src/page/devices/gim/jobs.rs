//! Writes that wait for each other, as those to one driver after another do.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::*;
use motorbench_link::configuration::Setting;
use motorbench_link::{Address, Command, Knowledge, Notice, WriteState};
use motorbench_text::describe::{self, Tone};
use motorbench_text::t;

use super::bus::Bus;

const LOOK_INTERVAL_MS: u32 = 100;
/// Enough for every setting and two restarts, even on a line that damages many replies.
const PATIENCE_MS: u32 = 60_000;

/// An error says in words what went wrong.
pub type Done<T = ()> = Result<T, String>;

impl Bus {
    /// Gives the command, and waits for the `verdict` on the notices that have come since.
    async fn carry_out(
        self,
        command: Command,
        verdict: impl Fn(&[Notice]) -> Option<Done>,
    ) -> Done {
        let events = self.connection.events.all;
        let before = events.read_untracked().front().map(|newest| newest.id);
        self.connection.command(command);
        for _ in 0..PATIENCE_MS / LOOK_INTERVAL_MS {
            TimeoutFuture::new(LOOK_INTERVAL_MS).await;
            let Some(news) = events.try_with_untracked(|all| {
                let news = all.iter().take_while(|event| Some(event.id) > before);
                Vec::from_iter(news.map(|event| event.notice.clone()))
            }) else {
                break;
            };
            let answers = news.iter().filter(|it| it.is_feedback() || **it == Notice::PortLost);
            if let Some((objection, _)) = answers
                .filter(|it| !it.ends_writes())
                .map(describe::notice)
                .find(|it| it.1 != Tone::Plain)
            {
                return Err(objection);
            } else if let Some(done) = untrack(|| verdict(&news)) {
                return done;
            }
        }
        Err(t!("why-no-answer").into())
    }

    /// Writes for good, after an automatic backup. It fails unless each setting has read back.
    pub async fn write(self, id: Address, settings: Vec<Setting>) -> Done {
        let configuration = untrack(|| self.configuration(id));
        let command = configuration.and_then(|it| it.write(&settings)).ok_or(t!("why-unread"))?;
        self.take_backup(id);
        self.carry_out(command, |news| news.iter().any(Notice::ends_writes).then_some(Ok(())))
            .await?;
        let writes = untrack(|| self.configuration(id)).map(|it| it.writes).unwrap_or_default();
        let verified = writes.iter().filter(|(_, state)| *state == WriteState::Verified).count();
        let total = settings.len();
        if verified == total { Ok(()) } else { Err(t!("gim-writes-incomplete", verified, total)) }
    }

    /// Returns once the driver has stored its new ID, and has been read there.
    pub async fn renumber(self, from: Address, to: Address) -> Done {
        let family = self.connection.setup.form.read_untracked().profile.family;
        let command = family.renumbering(from, to).map_err(describe::refusal)?;
        self.take_backup(from);
        let has_moved = |news: &[Notice]| news.iter().any(|it| it.moved_from() == Some(from));
        let is_read = || {
            let detail = self.connection.status.detail.read();
            detail.as_ref().is_some_and(|detail| detail.knowledge(to) == Knowledge::Complete)
        };
        let has_failed = |it: &Notice| it.ends_writes() && describe::notice(it).1 != Tone::Plain;
        let verdict = |news: &[Notice]| match news.iter().any(has_failed) {
            true => Some(Err(t!("setup-id-unconfirmed", id = from))),
            false => (has_moved(news) && is_read()).then_some(Ok(())),
        };
        self.carry_out(command, verdict).await
    }
}
