use super::*;
pub(super) fn document<'a>(
    _: &'a Subject,
    _: &files::SecondPhase,
    _: &crate::Prover,
) -> crate::Result<(String, document::Document, Vec<&'a analysis::Analysis>)> {
    Ok(Default::default())
}
