use iso10303::material;
use iso10303::mim::Model;

fn main() -> Result<(), iso10303::Error> {
    let model = Model::read("sheet.stp")?;
    for finding in model.read_findings() {
        println!("sheet.stp is damaged: {finding}");
    }

    for row in material::designations(&model) {
        println!("{row}");
    }
    for row in material::constituents(&model) {
        println!("{row}");
    }
    for row in material::properties(&model) {
        println!("{row}");
    }
    Ok(())
}
