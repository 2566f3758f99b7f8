//! `sqlx::migrate!` embeds the migrations, and cargo does not know that by itself.

fn main() {
    println!("cargo:rerun-if-changed=migrations");
}
