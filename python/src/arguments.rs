//! The keyword arguments of a call, from JSON, with errors that name the keyword.

use std::path::PathBuf;

use clap::ValueEnum;
use gpcons::{Construction, Encoding, ErrorKind, Expr, Prover, ReadOptions};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::errors::{Failure, Outcome};

pub(crate) struct Arguments(Map<String, Value>);

/// A tree, with what is known of its shape.
#[derive(Deserialize)]
struct Shaped {
    expr: Expr,
    encoding: Option<Encoding>,
    extra_vars: Option<usize>,
}

fn refusal(name: &str, value: &Value, cause: impl std::fmt::Display) -> Failure {
    let value: String = value.to_string().chars().take(60).collect();
    Failure::of_kind(ErrorKind::Setting, format!("`{name}` cannot be {value}: {cause}"))
}

impl Arguments {
    pub(crate) fn parse(json: &str) -> Outcome<Self> {
        Ok(Self(serde_json::from_str(json)?))
    }

    fn value(&self, name: &str) -> &Value {
        self.0.get(name).unwrap_or(&Value::Null)
    }

    /// One that is not given counts as `None`.
    pub(crate) fn get<T: DeserializeOwned>(&self, name: &str) -> Outcome<T> {
        T::deserialize(self.value(name)).map_err(|cause| refusal(name, self.value(name), cause))
    }

    /// One of the values that a flag takes, spelt as on the command line.
    pub(crate) fn choice<T: ValueEnum>(&self, name: &str) -> Outcome<Option<T>> {
        let Some(word) = self.get::<Option<String>>(name)? else { return Ok(None) };
        T::from_str(&word.replace('_', "-"), true).map(Some).map_err(|_| {
            let values = T::value_variants().iter().filter_map(T::to_possible_value);
            let names: Vec<_> = values.map(|value| value.get_name().to_owned()).collect();
            refusal(name, self.value(name), format!("it is one of {}", names.join(", ")))
        })
    }

    /// `options` with each of the arguments that is one of its fields.
    pub(crate) fn over<T: DeserializeOwned + serde::Serialize>(
        &self,
        mut options: T,
    ) -> Outcome<T> {
        let mut fields = serde_json::to_value(&options)?;
        for (name, value) in &self.0 {
            if let Some(field) = fields.get_mut(name) {
                *field = value.clone();
                options = T::deserialize(&fields).map_err(|cause| refusal(name, value, cause))?;
            }
        }
        Ok(options)
    }

    pub(crate) fn reading(&self) -> Outcome<ReadOptions> {
        let mut options = ReadOptions::default();
        options.form = self.choice("form")?;
        options.vars = self.get("vars")?;
        options.bit_order = self.choice("bit_order")?.unwrap_or_default();
        options.first_var = self.get("first_var")?;
        options.plus = self.choice("plus")?;
        options.xnor_implies = self.get::<Option<bool>>("xnor_implies")?.unwrap_or(false);
        Ok(options)
    }

    pub(crate) fn prover(&self) -> Outcome<Prover> {
        let files: Vec<PathBuf> = self.get("catalogue")?;
        Ok(files.iter().try_fold(Prover::new()?, Prover::catalogue_file)?)
    }

    /// The keywords `encoding` and `extra_vars` outweigh what each tree brings along.
    pub(crate) fn constructions(&self) -> Outcome<Vec<Construction>> {
        let encoding = self.choice("encoding")?;
        let extra_vars = self.get::<Option<usize>>("extra_vars")?;
        let constructions = self.get::<Vec<Shaped>>("trees")?.into_iter().map(|own| {
            let extra_vars = extra_vars.or(own.extra_vars);
            Ok(Construction::with_shape(own.expr, encoding.or(own.encoding), extra_vars)?)
        });
        constructions.collect()
    }
}
