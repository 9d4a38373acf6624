//! A tree together with what is known of its origin.

use super::function::Function;
use super::names::is_plain_name;
use super::products::Products;
use super::terminal::Terminal;
use super::tree::Expr;
use crate::words::heading;

/// A tree, and where it was found.
#[derive(Clone, Debug)]
pub(crate) struct Tree {
    /// The place, such as `trees.txt:3`.
    pub source: String,
    /// What the text calls it.
    pub label: Option<String>,
    pub expr: Expr,
    /// Present if the text says which inputs it has, as a circuit does.
    pub ports: Option<Ports>,
    /// 1 on the rows where any value will do. Only `simplify` takes a tree that has some.
    pub dont_cares: Option<Function>,
    /// The cover that it was given as, if `expr` has since taken that one's place.
    pub products: Option<Products>,
}

/// How a circuit names an output and its inputs.
#[derive(Clone, Debug)]
pub(crate) struct Ports {
    pub output: Option<String>,
    /// In the circuit's order; the tree need not use them all.
    pub inputs: Vec<Terminal>,
}

impl Ports {
    pub(crate) fn of(inputs: Vec<Terminal>) -> Self {
        Self { output: None, inputs }
    }
}

impl Tree {
    pub(crate) fn new(source: String, expr: Expr) -> Self {
        Self { source, label: None, expr, ports: None, dont_cares: None, products: None }
    }

    /// All terminals that the tree is over: its circuit's inputs, or else those that it names.
    pub(crate) fn inputs(&self) -> &[Terminal] {
        self.ports.as_ref().map_or(self.expr.terminals(), |ports| &ports.inputs)
    }

    /// The place, with any label after it, fit for one line.
    pub(crate) fn heading(&self) -> String {
        heading(&self.source, self.label.as_deref())
    }

    /// Calls its inputs `x0, x1, ..`, as those of a truth table are, if they have an order and none
    /// is a seed. Returns whether that changed a name.
    pub(crate) fn number_inputs(&mut self) -> bool {
        let Some(ports) = &mut self.ports else { return false };
        let numbered = Terminal::table_inputs(ports.inputs.len());
        if ports.inputs == numbered || !ports.inputs.iter().all(Terminal::is_variable) {
            return false;
        }
        let places = self
            .expr
            .terminals()
            .iter()
            .flat_map(|own| ports.inputs.iter().position(|input| input == own));
        let names: Vec<Terminal> = places.map(|place| numbered[place].clone()).collect();
        self.expr = Expr::new(self.expr.nodes(), &names);
        ports.inputs = numbered;
        true
    }

    /// Another formula under this tree's name and with all its inputs, as a circuit needs them.
    pub(crate) fn replaced_by(&self, expr: Expr) -> Self {
        let output = self.ports.as_ref().and_then(|ports| ports.output.clone());
        let label = self.label.clone().filter(|label| is_plain_name(label));
        let ports = Ports { output: output.or(label), inputs: self.inputs().to_vec() };
        Self {
            source: self.source.clone(),
            label: self.label.clone(),
            expr,
            ports: Some(ports),
            dont_cares: self.dont_cares.clone(),
            products: Products::of(&self.expr),
        }
    }
}
