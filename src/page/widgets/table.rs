use leptos::either::Either;
use leptos::prelude::*;
/// The first row and the first column of `cells` are titles. It scrolls within itself.
#[component]
pub fn TextTable(
    #[prop(into)] label: Signal<String>,
    cells: Memo<Vec<Vec<String>>>,
) -> impl IntoView {
    let row = |(row, cells): (usize, Vec<String>)| {
        let cell = |(column, text): (usize, String)| match (row, column) {
            (0, _) | (_, 0) => {
                let scope = if row == 0 { "col" } else { "row" };
                Either::Left(view! { <th scope=scope>{text}</th> })
            }
            _ => Either::Right(view! { <td>{text}</td> }),
        };
        view! { <tr>{cells.into_iter().enumerate().map(cell).collect_view()}</tr> }
    };
    view! {
        <h3>{label}</h3>
        <div class="sheet" tabindex="0" role="group" aria-label=label>
            <table>
                <tbody>{move || cells.get().into_iter().enumerate().map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}
