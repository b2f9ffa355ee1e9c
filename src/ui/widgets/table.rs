use crate::ui::lean::prelude::*;

/// The first row and the first column of `cells` are titles. It scrolls within itself.
#[component]
pub fn TextTable(#[prop(into)] label: Signal<String>, cells: Memo<Vec<Vec<String>>>) -> AnyView {
    let row = |(row, cells): (usize, Vec<String>)| {
        let cell = |(column, text): (usize, String)| match (row, column) {
            (0, _) | (_, 0) => {
                view! { <th scope=if row == 0 { "col" } else { "row" }>{text}</th> }
            }
            _ => view! { <td>{text}</td> },
        };
        view! { <tr>{cells.into_iter().enumerate().map(cell).collect::<Vec<_>>()}</tr> }
    };
    view! {
        <h3>{label}</h3>
        <div class="sheet" tabindex="0" role="group" aria-label=label>
            <table><tbody>{move || cells.get().into_iter().enumerate().map(row).collect::<Vec<_>>()}</tbody></table>
        </div>
    }
}
