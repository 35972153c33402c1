"""The tasks of rpsblast and rpstblastn, which are those of blastp and blastx with other defaults."""

from cyblast.api.batches import FixedBatches
from cyblast.api.options import AnyOptions
from cyblast.api.tasks import Plan, proteins
from cyblast.core.options import Release

RELATIVES = {"rpsblast": "blastp", "rpstblastn": "blastx"}
BATCH_LETTERS = 50_000  # results do not depend on it; enough to repay preparing each profile for each batch


def plan(program: str, given: AnyOptions, release: Release) -> Plan:
    """Its scoring system stands in until the database is open."""
    defaults: AnyOptions = {"comp_based_stats": 1, "seg": False, "sum_stats": False}
    relative = proteins.plan(RELATIVES[program], defaults | given, release)
    return relative._replace(task=program, batch_rule=lambda _: FixedBatches(BATCH_LETTERS))
