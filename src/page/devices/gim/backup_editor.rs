//! Reading, comparing and editing a backup with no device connected.

use leptos::prelude::*;
use motorbench_backup::{Backup, BackupError};
use motorbench_link::Family;
use motorbench_link::configuration::{Item, Setting};
use motorbench_text::describe::{Tone, backup_error, configuration as describe, firmware};
use motorbench_text::t;

use super::backup_file::{OpenBackup, Opened, save};
use super::items::{ItemField, ItemGroups};
use crate::page::model::unfinished::EditedBackup;
use crate::page::state::{Edits, Shelf};
use crate::page::widgets::{Button, Confirm, LeftOver, NoteWhile, Offer, iso_time, local_time};

#[derive(Clone, PartialEq)]
struct NamedBackup {
    name: String,
    backup: Backup,
}

#[derive(Clone, Copy, Default)]
struct Editor {
    /// As its file has it.
    original: RwSignal<Option<NamedBackup>>,
    edited: RwSignal<Option<Backup>>,
    compared: RwSignal<Option<NamedBackup>>,
    refusal: RwSignal<Option<(String, BackupError)>>,
}

impl Editor {
    fn of_page() -> Self {
        let shelf = Shelf::of_page(expect_context());
        expect_context::<Edits>().common_or(|| {
            let editor = Self::default();
            shelf.follow(move || editor.unsaved());
            editor
        })
    }

    fn unsaved(self) -> Option<EditedBackup> {
        let NamedBackup { name, backup } =
            self.original.get().filter(|_| self.has_unsaved_edits())?;
        let edited = self.edited.read().as_ref()?.to_text();
        Some(EditedBackup { name, original: backup.to_text(), edited })
    }

    fn resume(self, EditedBackup { name, original, edited }: EditedBackup) {
        self.start_from(self.accept((name, Backup::parse(&original))));
        if let Ok(edited) = Backup::parse(&edited) {
            self.edited.set(Some(edited));
        }
    }

    /// A file that is refused changes nothing but the message.
    fn accept(self, (name, backup): Opened) -> Option<NamedBackup> {
        self.refusal.set(backup.clone().err().map(|cause| (name.clone(), cause)));
        Some(NamedBackup { name, backup: backup.ok()? })
    }

    fn start_from(self, original: Option<NamedBackup>) {
        self.edited.set(original.as_ref().map(|original| original.backup.clone()));
        self.original.set(original);
    }

    fn family(self) -> Family {
        self.edited.read_untracked().as_ref().map_or(Family::Gim, |backup| backup.family)
    }

    fn value(self, item: Item) -> Option<f64> {
        self.edited.read().as_ref()?.values.get(&item).copied()
    }

    fn set(self, item: Item, value: Option<f64>) {
        if let Some(backup) = self.edited.write().as_mut() {
            backup.values.remove(&item);
            backup.values.extend(value.map(|value| (item, value)));
        }
    }

    fn has_unsaved_edits(self) -> bool {
        self.original.read().as_ref().map(|original| &original.backup)
            != self.edited.read().as_ref()
    }

    /// An edited backup gets a new time and so a new name, and cannot be taken for its original.
    fn save(self) {
        let Some(mut backup) = self.edited.get_untracked() else { return };
        if untrack(|| self.has_unsaved_edits()) {
            backup.saved = iso_time(js_sys::Date::now());
        }
        save(&backup);
        self.start_from(Some(NamedBackup { name: backup.file_name(), backup }));
    }

    fn close(self) {
        self.start_from(None);
        self.compared.set(None);
        self.refusal.set(None);
    }
}

fn value_in(file: RwSignal<Option<NamedBackup>>, item: Item) -> Option<f64> {
    file.read().as_ref()?.backup.values.get(&item).copied()
}

#[component]
fn Refusal(editor: Editor) -> impl IntoView {
    let says = move || {
        let (name, cause) = editor.refusal.get()?;
        Some(t!("recording-not-opened", name, problem = backup_error(&cause)).into())
    };
    view! {
        <div role="alert">
            <NoteWhile tone=Tone::Warning says />
        </div>
    }
}

/// It is gone while a backup is open, so that no edits are replaced unasked.
#[component]
pub fn Open() -> impl IntoView {
    let editor = Editor::of_page();
    let on_open = Callback::new(move |opened| editor.start_from(editor.accept(opened)));
    view! {
        <Show when=move || editor.edited.read().is_none()>
            <OpenBackup label=t!("backup-open") on_open />
            <Refusal editor />
        </Show>
    }
}

#[component]
pub fn BackupEditor() -> impl IntoView {
    let editor = Editor::of_page();
    let name = move || Some(editor.original.get()?.name);
    let origin = move || {
        let Backup { saved, family, firmware: version, .. } = editor.original.get()?.backup;
        let time = Some(js_sys::Date::parse(&saved)).filter(|ms| ms.is_finite()).map(local_time);
        let facts = time.into_iter().chain(version.map(|version| firmware(family, version)));
        Some(facts.collect::<Vec<_>>().join(" · "))
    };
    let compare = Callback::new(move |opened| {
        let (name, backup): Opened = opened;
        let backup = backup.and_then(|other| match other.family == editor.family() {
            true => Ok(other),
            false => Err(BackupError::OtherDriver(other.family)),
        });
        editor
            .accept((name, backup))
            .into_iter()
            .for_each(|other| editor.compared.set(Some(other)));
    });
    let shelf = Shelf::of_page(expect_context());
    let left_over = move || {
        let offer =
            |it: &EditedBackup| Some(Offer::saying(t!("storage-gim-backup", name = &it.name)));
        view! { <LeftOver shelf offer on_take=move |backup| editor.resume(backup) /> }
    };
    view! {
        <Show when=move || editor.edited.read().is_some() fallback=left_over>
            <section class="card offline-view" aria-label=t!("backup-editor")>
                <div class="heading">
                    <h2 class="title">{name}</h2>
                    <span class="hint">{origin}</span>
                </div>
                <div class="with-margin">
                    <ItemGroups
                        family=editor.family()
                        field=Callback::new(move |item| field(editor, item))
                    />
                    <div class="margin">
                        <div class="buttons">
                            <Button
                                class="primary"
                                label=t!("backup-save")
                                on_press=move || editor.save()
                            />
                            <OpenBackup label=t!("backup-compare-with") on_open=compare />
                            <Confirm
                                label=t!("backup-close")
                                ignores_fields=true
                                confirm=t!("backup-close-confirm")
                                consequence=t!("backup-close-consequence")
                                is_at_stake=Callback::new(move |()| editor.has_unsaved_edits())
                                on_confirm=move || editor.close()
                            />
                        </div>
                        <Refusal editor />
                        <p class="hint">{t!("backup-editor-hint")}</p>
                        <Show when=move || editor.has_unsaved_edits()>
                            <Differences
                                editor
                                from=editor.original
                                title=t!("backup-unsaved")
                                take=t!("backup-undo")
                            />
                        </Show>
                        {move || {
                            let title = t!("backup-compared", name = editor.compared.get()?.name);
                            Some(
                                view! {
                                    <Differences
                                        editor
                                        from=editor.compared
                                        title
                                        take=t!("backup-take")
                                    />
                                },
                            )
                        }}
                    </div>
                </div>
            </section>
        </Show>
    }
}

fn field(editor: Editor, item: Item) -> AnyView {
    let value = Memo::new(move |_| editor.value(item));
    let lack = move || -> Option<String> {
        match value.get() {
            None => Some(t!("backup-item-absent").into()),
            Some(value) => (item.is_writable() && Setting::new(item, value).is_err())
                .then(|| t!("backup-item-out-of-range").into()),
        }
    };
    view! {
        <ItemField
            item
            value
            is_edited=Signal::derive(move || value.get() != value_in(editor.original, item))
            lack=Signal::derive(lack)
            on_edit=Callback::new(move |setting: Setting| editor.set(item, Some(setting.value())))
        />
    }
    .into_any()
}

/// From another file's values to the edited ones. `take` names the button that adopts one.
#[component]
fn Differences(
    editor: Editor,
    from: RwSignal<Option<NamedBackup>>,
    #[prop(into)] title: String,
    take: &'static str,
) -> impl IntoView {
    let differing = Memo::new(move |_| {
        Vec::from_iter(
            Item::all(editor.family())
                .into_iter()
                .filter(|item| value_in(from, *item) != editor.value(*item)),
        )
    });
    let row = move |item: Item| {
        let words = move |value: Option<f64>| {
            value.map_or_else(|| "–".into(), |value| describe::value(item, value))
        };
        view! {
            <li>
                <span>{describe::item(item)}</span>
                <span class="change">
                    {move || words(value_in(from, item))} " → "
                    <strong>{move || words(editor.value(item))}</strong>
                </span>
                <Button
                    class="quiet"
                    label=take
                    on_press=move || editor.set(item, untrack(|| value_in(from, item)))
                />
            </li>
        }
    };
    view! {
        <h3>{title.clone()}</h3>
        <ul class="changes" aria-label=title>
            <For each=move || differing.get() key=|item| item.name() children=row />
        </ul>
        <p class="hint">{move || differing.read().is_empty().then(|| t!("backup-same"))}</p>
    }
}
