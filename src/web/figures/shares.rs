//! The parts of a total, largest first.

use crate::report::Shares;
use crate::report::format::{fixed, percent};
use leptos::prelude::*;

pub fn draw(shares: &Shares) -> impl IntoView + use<> {
    let (parts, total) = (shares.largest_first(), shares.total());
    let largest = parts.first().map_or(1.0, |(_, value)| *value);
    let has_cents = parts.iter().any(|(_, value)| (value - value.round()).abs() >= 0.005);
    let money = |value: f64| fixed(value, if has_cents { 2 } else { 0 });
    let row = |(name, value): &(String, f64)| {
        view! {
            <tr>
                <th scope="row">{name.clone()}</th>
                <td class="share">
                    <svg height="14" width="100%" aria-hidden="true">
                        <rect height="14" rx="2" width=format!("{:.2}%", (100.0 * value / largest).max(0.3)) />
                    </svg>
                </td>
                <td class="number">{money(*value)}</td>
                <td class="number note">{percent(value / total, 1)}</td>
            </tr>
        }
    };
    view! {
        <table class="shares">
            <tbody>{parts.into_iter().map(row).collect_view()}</tbody>
            <tfoot>
                <tr>
                    <th scope="row">"Total"</th>
                    <td></td>
                    <td class="number">{money(total)}</td>
                    <td></td>
                </tr>
            </tfoot>
        </table>
    }
}
