"""The tasks of the programs that search with a PSSM: psiblast, and psitblastn, which is tblastn -in_pssm."""

from cyblast.api.batches import FixedBatches
from cyblast.api.errors import OptionError
from cyblast.api.options import AnyOptions
from cyblast.api.tasks import Plan, proteins
from cyblast.core.options import Release

HIGHEST_GAP_TRIGGER = 1e5  # bits


def plan(program: str, given: AnyOptions, release: Release) -> Plan:
    return _psiblast(given, release) if program == "psiblast" else _psitblastn(given, release)


def _psiblast(given: AnyOptions, release: Release) -> Plan:
    if given.get("word_size", 0) > release.longest_psiblast_word:
        raise OptionError(f"Word-size must be less than {release.longest_psiblast_word + 1} for psiblast")
    if given.get("sum_stats"):
        raise OptionError("sum_stats true is not supported by psiblast")
    blastp = proteins.plan("blastp", given, release)
    if not blastp.scoring.has_frequencies:
        raise OptionError(f"{blastp.scoring.name} has no target frequencies, so psiblast cannot make a PSSM with it")
    options = blastp.options._replace(
        iterated=True,
        gap_trigger=min(given.get("gap_trigger", blastp.options.gap_trigger), HIGHEST_GAP_TRIGGER),
    )
    return blastp._replace(task="psiblast", options=options, batch_rule=lambda _: FixedBatches(1))


def _psitblastn(given: AnyOptions, release: Release) -> Plan:
    """As in BLAST+, composition is ignored whatever the options say, and HSPs are linked only on request."""
    given = given.copy()
    given["comp_based_stats"] = 0
    given.setdefault("sum_stats", False)
    tblastn = proteins.plan("tblastn", given, release)
    if tblastn.options.word_size >= (limit := release.first_compressed_word_size):
        raise OptionError(f"a PSSM needs a word_size below {limit}, not {tblastn.options.word_size}")
    return tblastn
