fn main() -> Result<(), landin::Error> {
    landin::generate("src/calculator.landin")
}
