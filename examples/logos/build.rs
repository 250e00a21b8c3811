fn main() -> Result<(), landin::Error> {
    landin::generate("src/settings.landin")
}
