fn main() {
    diskloupe_web::run_worker();
}
