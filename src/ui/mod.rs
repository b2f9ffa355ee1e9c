mod devices;
mod model;
mod monitor;
mod shell;
mod widgets;

pub fn start() {
    motorbench::web::log_panics();
    leptos::mount::mount_to_body(shell::Shell);
}
