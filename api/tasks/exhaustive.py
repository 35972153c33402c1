"""A full Smith-Waterman search, as a change to the options and the plan of any gapped program."""

from cyblast.api.batches import FixedBatches
from cyblast.api.errors import OptionError
from cyblast.api.options import AnyOptions
from cyblast.api.tasks import Plan

BATCH_LETTERS = 1000  # queries share no work, and short batches let reports and Ctrl-C through sooner
# Linking would ask for every alignment above a score that chance reaches many times in each pair.
EXCLUDED = ("ungapped", "use_sw_tback", "frame_shift_penalty", "sum_stats", "max_intron_length")


def with_exhaustive_defaults(program: str, given: AnyOptions) -> AnyOptions:
    """The scores are those of the matrix itself, unless composition adjustment is asked for."""
    for name in EXCLUDED:
        if given.get(name):
            raise OptionError(f"smith_waterman cannot be combined with {name}")
    if program == "blastn":
        return {"task": "blastn", **given}
    return {"comp_based_stats": 0, **given, "sum_stats": False}


def exhaustive(plan: Plan) -> Plan:
    if plan.scoring.gap_extend < 1:
        raise OptionError("smith_waterman needs a gapextend above 0; set gapopen and gapextend, or use the task blastn")
    batches = FixedBatches(BATCH_LETTERS)
    return plan._replace(options=plan.options._replace(exhaustive=True), batch_rule=lambda _: batches)
