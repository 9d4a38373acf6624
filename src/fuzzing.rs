//! The way in for `cargo fuzz`: every reader of users' text, on the same bytes.

use crate::corpus::load;
use crate::expr::{Expr, Function};
use crate::input::{self, Form, Origin, ReadOptions, Reader, Text};
use crate::simplify::rules;
use crate::study::grid;
use crate::{Construction, Format, Simplifier};

/// Whatever was read must print and read back, and must not crash what follows.
fn exercise(expr: &Expr) {
    assert_eq!(expr.to_string().parse::<Expr>().ok().as_ref(), Some(expr));
    if expr.terminals().len() > 6 || expr.size() > 60 {
        return;
    }
    let function = Function::of(expr).ok();
    for format in [Format::Prefix, Format::Anf, Format::Sop, Format::Pla] {
        let text = Text::new("written", &expr.write(format).unwrap());
        let options = ReadOptions { form: Some(Form::Formula), ..ReadOptions::default() };
        let trees = load::batch(&text, Origin::Named, &mut Reader::new(options)).unwrap().trees;
        let again = Function::of(&trees[0].expr).unwrap();
        assert!(function.as_ref().is_some_and(
            |function| function.over(expr.terminals()) == again.over(expr.terminals())
        ));
    }
    Simplifier::new().effort(0).simplify(expr).unwrap();
    let _ = Construction::new(expr.clone());
}

/// Formulas in all notations, ECF logs, PLAs and experiment files.
pub fn trees(bytes: &[u8]) {
    let text = Text::decode("input", bytes);
    input::holding(&text);
    if let Ok(batch) = load::batch(&text, Origin::Named, &mut Reader::default()) {
        batch.trees.iter().take(2).for_each(|tree| exercise(&tree.expr));
    }
}

/// Truth tables, seed files, rule files and studies.
pub fn others(bytes: &[u8]) {
    let text = Text::decode("input", bytes);
    // The length chooses the options, so that the fuzzer can steer them.
    let forms = <Form as clap::ValueEnum>::value_variants();
    let form = forms.get(bytes.len() % (2 * forms.len())).copied();
    for vars in [None, Some(bytes.len() % 5)] {
        let first_var = vars.filter(|&vars| vars < 2);
        let _ = Reader::new(ReadOptions { form, vars, first_var, ..ReadOptions::default() })
            .functions(&text);
    }
    let _ = Reader::default().given(&text);
    let _ = rules::check(&text);
    let _ = grid::expand(&text);
}
