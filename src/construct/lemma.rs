//! States what is proved of a construction, as plain text or as LaTeX.
//!
//! Each sentence is written once, in plain text with its mathematics between `$` signs. The LaTeX
//! style translates what stands between them; users' names never do.

use itertools::Itertools;

use super::dobbertin::Match;
use super::spectrum::{Factor, Spectrum, Term};
use super::{Construction, Encoding, Verdict, Witness};
use crate::expr::write::latex;
use crate::expr::{Seed, Side};

const MAX_CASES: usize = 32;
const MAX_TERMS: usize = 32;

pub(super) enum Argument {
    Spectrum(Spectrum),
    Dobbertin(Match),
    None,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Text,
    Latex,
}

/// `W[f0 XOR f1](a) >= 2^(n+1)` as LaTeX.
fn typeset(math: &str) -> String {
    let words = [
        ("XOR", "\\oplus"),
        (">=", "\\ge"),
        ("<=", "\\le"),
        ("!=", "\\ne"),
        ("+-", "\\pm "),
        ("nl(", "\\mathrm{nl}("),
        ("w.u", "w \\cdot u"),
        ("..", "\\dots"),
        (" * ", " \\cdot "),
    ];
    let math =
        words.iter().fold(math.to_owned(), |math, (word, command)| math.replace(word, command));
    let (mut output, mut closers) = (String::new(), Vec::new());
    let mut symbols = math.chars().peekable();
    while let Some(symbol) = symbols.next() {
        match symbol {
            'W' | '^' if symbols.next_if(|next| "[(".contains(*next)).is_some() => {
                output.push_str(if symbol == 'W' { "W_{" } else { "^{" });
                closers.push('}');
            }
            '(' | '[' => {
                output.push(symbol);
                closers.push(if symbol == '(' { ')' } else { ']' });
            }
            ')' | ']' => output.extend(closers.pop()),
            'f' | 'g' | 'b' if symbols.peek().is_some_and(char::is_ascii_digit) => {
                output += &format!(
                    "{symbol}_{{{}}}",
                    symbols.peeking_take_while(char::is_ascii_digit).join("")
                );
            }
            _ => output.push(symbol),
        }
    }
    output
}

impl Style {
    fn sentence(self, text: &str) -> String {
        let part = |(at, part): (usize, &str)| {
            if self == Self::Latex && at % 2 == 1 {
                format!("${}$", typeset(part))
            } else {
                part.to_owned()
            }
        };
        text.split('$').enumerate().map(part).collect()
    }

    /// A formula by cases: each is a value and its condition.
    fn cases(self, left: &str, cases: &[(String, String)]) -> String {
        let width = cases.iter().map(|(value, _)| value.len()).max().unwrap_or(0).min(48);
        match (self, cases) {
            (Self::Text, [(value, _)]) => format!("    {left} = {value}"),
            (Self::Latex, [(value, _)]) => {
                format!("\\[ {} = {} \\]", typeset(left), typeset(value))
            }
            (Self::Text, _) => cases
                .iter()
                .map(|(value, condition)| format!("    {left} = {value:width$}   if {condition}"))
                .join("\n"),
            (Self::Latex, _) => {
                let rows = cases.iter().map(|(value, condition)| {
                    format!("  {} & \\text{{if }} {}", typeset(value), typeset(condition))
                });
                format!(
                    "\\[ {} = \\begin{{cases}}\n{}\n\\end{{cases}} \\]",
                    typeset(left),
                    { rows }.join(" \\\\\n")
                )
            }
        }
    }
}

/// A dyadic number as a whole number or a fraction.
fn fraction(value: f64) -> String {
    let denominator = (0..40)
        .map(|power| (1u64 << power) as f64)
        .find(|denominator| (value * denominator).fract() == 0.0)
        .unwrap_or(1.0);
    if denominator == 1.0 {
        value.to_string()
    } else {
        format!("({}/{denominator})", value * denominator)
    }
}

/// A factor and a space, or nothing for 1.
fn times(value: f64) -> String {
    if value == 1.0 { String::new() } else { fraction(value) + " " }
}

fn xor(side: Side, seeds: &[usize]) -> String {
    seeds.iter().map(|&index| Seed { side, index }).join(" XOR ")
}

fn term(term: &Term) -> String {
    let f = match &term.f {
        Factor::Seeds(seeds, _) if seeds.is_empty() => "2^n [a = 0]".to_owned(),
        Factor::Seeds(seeds, None) => format!("W[{}](a)", xor(Side::F, seeds)),
        Factor::Seeds(seeds, Some(last)) => {
            format!("W[{}](a, {})", xor(Side::F, seeds), u8::from(*last))
        }
        Factor::Halves(halves) if halves.is_empty() => "2^(n-1) [a = 0]".to_owned(),
        Factor::Halves(halves) => format!("W[{}](a)", halves.iter().join(" XOR ")),
    };
    let g = match &term.g {
        Some(seeds) if seeds.is_empty() => " 2^m [c = 0]".to_owned(),
        Some(seeds) => format!(" W[{}](c)", xor(Side::G, seeds)),
        None => String::new(),
    };
    let coefficient = times(term.coefficient.abs());
    format!(
        "{coefficient}{}{f}{g}",
        if !coefficient.is_empty() && f.starts_with('2') { "* " } else { "" }
    )
}

fn sum(terms: &[Term]) -> String {
    let signed = terms
        .iter()
        .take(MAX_TERMS)
        .map(|each| format!(" {} {}", if each.coefficient < 0.0 { '-' } else { '+' }, term(each)))
        .join("");
    let text =
        signed.strip_prefix(" + ").map_or_else(|| signed.replacen(" - ", "-", 1), str::to_owned);
    match terms.len() {
        0 => "0".to_owned(),
        1..=MAX_TERMS => text,
        _ => text + " + ..",
    }
}

/// `2^(n+m+1)`, with `offset` for the 1.
fn power(base: &str, offset: isize) -> String {
    match (base, offset) {
        ("n", 0) => "2^n".to_owned(),
        (_, 0) => format!("2^({base})"),
        _ => format!("2^({base}{offset:+})"),
    }
}

fn spectrum_lines(construction: &Construction, spectrum: &Spectrum, style: Style) -> Vec<String> {
    let frame = &construction.frame;
    let (k, free, two_sided) =
        (frame.extra_vars() as isize, frame.variables.len(), frame.encoding == Encoding::TwoSided);
    let left = format!(
        "W[F](a{}{})",
        if two_sided { ", c" } else { "" },
        if free > 0 { ", b" } else { "" }
    );
    let case = |(b, terms): (usize, &Vec<Term>)| {
        (sum(terms), format!("b = ({})", (0..free).map(|var| b >> var & 1).join(", ")))
    };
    let mut lines =
        vec![style.cases(
            &left,
            &spectrum.cases.iter().enumerate().take(MAX_CASES).map(case).collect_vec(),
        )];
    let mut say = |sentence: String| lines.push(style.sentence(&sentence));
    if spectrum.cases.len() > MAX_CASES {
        say(format!("and so on, for {} values of $b$ in all.", spectrum.cases.len()));
    }
    if spectrum.is_bounded() {
        let sums = |side| {
            spectrum.sums(side).iter().map(|seeds| format!("${}$", xor(side, seeds))).join(" and ")
        };
        let with = |side, seeds: &str| {
            if sums(side).is_empty() {
                format!("the {seeds}")
            } else {
                format!("the {seeds} and {}", sums(side))
            }
        };
        let seeds = with(Side::F, if two_sided { "seeds $f$" } else { "seeds" });
        let bent = if two_sided {
            format!(", and {} are bent", with(Side::G, "seeds $g$"))
        } else {
            String::new()
        };
        let (size, magnitude) = if two_sided { ("n+m", "2^(m/2) ") } else { ("n", "") };
        let factor = times(spectrum.gain() / 2.0);
        let loss = format!(
            "{factor}{}{magnitude}S",
            if two_sided && !factor.is_empty() { "* " } else { "" }
        );
        say(format!(
            "Suppose that {seeds} are balanced with Walsh values of magnitude at most $S${bent}."
        ));
        let balanced = if spectrum.is_balanced() { "$F$ is balanced and " } else { "" };
        say(format!("Then, for every $n$, {balanced}$nl(F) >= {} - {loss}$.", power(size, k - 1)));
        if spectrum.has_least_gain() {
            say(format!("If instead {seeds} are bent, then $F$ is bent."));
        } else {
            let peak = power(if two_sided { "(n+m)/2" } else { "n/2" }, 0);
            say(format!(
                "If instead {seeds} are bent, then $|W[F]| <= {}* {peak}$.",
                fraction(spectrum.gain()) + " "
            ));
        }
    } else {
        say("Not every term is the spectrum of whole seeds, so this gives no gain, for balanced seeds or bent ones.".to_owned());
    }
    if frame.encoding == Encoding::External && k % 2 == 1 {
        say("With an odd number of additional variables, no construction is general.".to_owned());
    }
    lines
}

fn dobbertin_lines(Match { seed, w, u }: &Match, style: Style) -> Vec<String> {
    let cases =
        [(format!("+-W[f{seed}](0)"), "a = 0"), (format!("+-2^m +-W[f{seed}](a)"), "a != 0")]
            .map(|(value, case)| (value, case.to_owned()));
    vec![
        style.sentence(&format!(
            "with $w = {w}$ and $u = {u}$, $F$ is $w.u$ plus a function of $u$ where $u != 0$, and $f{seed}(w)$ plus a constant where $u = 0$. In these coordinates"
        )),
        style.cases("W[F](a, b)", &cases),
        style.sentence(&format!("If $f{seed}$ is balanced then, for every $m$, $F$ is balanced and $nl(F) = 2^(2m-1) - 2^m + nl(f{seed})$.")),
    ]
}

fn counterexample(witness: &Witness, style: Style) -> String {
    let named = |side, seeds: &[crate::TruthTable]| {
        let hex = |table| {
            if style == Style::Latex { format!("\\texttt{{{table}}}") } else { format!("{table}") }
        };
        seeds
            .iter()
            .enumerate()
            .map(|(index, table)| format!("${}$ = {}", Seed { side, index }, hex(table)))
            .collect_vec()
    };
    let seeds =
        [named(Side::F, &witness.seeds), named(Side::G, &witness.g_seeds)].concat().join(", ");
    let g_size =
        witness.g_seeds.iter().take(1).map(|seed| format!(" and $m = {}$", seed.vars())).join("");
    let fault = match witness.balanced {
        false => "is not balanced".to_owned(),
        true => format!(
            "has nonlinearity {}, short of the general bound {}",
            witness.nonlinearity, witness.bound
        ),
    };
    style.sentence(&format!(
        "The construction is not general: for {seeds} (in hex, with $n = {}${g_size}), $F$ {fault}.", witness.seed_vars))
}

pub(super) fn state(
    construction: &Construction,
    argument: &Argument,
    verdict: Verdict,
    witness: Option<&Witness>,
    style: Style,
) -> String {
    let (expr, frame) = (&construction.expr, &construction.frame);
    let (formula, variables) = match style {
        Style::Text => (format!("F = {expr}"), frame.variables.iter().join(", ")),
        Style::Latex => (
            format!("$F = {}$", latex::formula(expr)),
            format!("${}$", frame.variables.iter().map(latex::terminal).join(", ")),
        ),
    };
    let setting = match frame.encoding {
        Encoding::External => "the seeds have $n$ variables, with mask $a$",
        Encoding::TwoSided => {
            "the seeds $f$ have $n$ variables, with mask $a$, the seeds $g$ have $m$ others, with mask $c$"
        }
        Encoding::Inner => "the seeds have $n$ variables, with mask $a$ on the first $n-1$",
        Encoding::Block => "$x$ and $y$ have $m$ bits each",
    };
    let further = if frame.variables.is_empty() {
        String::new()
    } else {
        format!("{}({variables})", style.sentence(", and $b$ is the mask on "))
    };
    let mut lines =
        vec![format!("Let {formula},"), format!("where {}{further}.", style.sentence(setting))];
    let claims = match argument {
        Argument::Spectrum(spectrum) => spectrum_lines(construction, spectrum, style),
        Argument::Dobbertin(found) => dobbertin_lines(found, style),
        Argument::None => Vec::new(),
    };
    match claims.is_empty() {
        true => lines.push("No catalogued theorem covers it.".to_owned()),
        false => lines[1].push_str(" Then"),
    }
    lines.extend(claims);
    lines.extend(witness.map(|witness| counterexample(witness, style)));
    if verdict == Verdict::Unknown {
        lines.push(
            "No seeds were found on which it fails, and no proof that it is general.".to_owned(),
        );
    }
    match style {
        Style::Text => lines.join("\n"),
        Style::Latex => format!("\\begin{{lemma}}\n{}\n\\end{{lemma}}", lines.join("\n")),
    }
}
