mod devices;
mod evidence;
mod lean;
mod model;
mod monitor;
mod runs;
mod shell;
mod widgets;

pub fn start() {
    motorbench::web::on_panic(|| {});
    leptos::mount::mount_to_body(shell::Shell);
}
