"""The tasks of blastn, and the options that only it has."""

from functools import partial

from cyblast.api.batches import AdaptiveBatches
from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.options import AnyOptions, choose
from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.api.tasks import EVEN_GAP_LINKING, MOST_LETTERS, STRANDS, Plan, Scoring, is_calibrated
from cyblast.core.options import DustOptions, NucleotideOptions, Release, SearchOptions, Template
from cyblast.core.tuples import NamedTuple

DUST_RANGES = (range(2, 65), range(8, 65), range(1, 33))
TEMPLATE_WORD_SIZES = (11, 12)
HIGHEST_SCORE = 10**9  # greedy extension doubles scores, and they must still fit 32 bits


class Task(NamedTuple):
    word_size: int = 11
    reward: int = 2
    penalty: int = -3
    gap_open: int = 5
    gap_extend: int = 2
    greedy: bool = False
    template: Template | None = None
    window_size: int = 0
    xdrop_ungap: float = 20.0
    xdrop_gap: float = 30.0
    diagonal_separation: int = 50
    chunk_size: int = 1_000_000
    evalue: float = 10.0
    dust: bool = True


def tasks(release: Release) -> dict[str, Task]:
    mega = Task(diagonal_separation=6, chunk_size=5_000_000)
    return {
        "megablast": mega._replace(
            word_size=28, reward=1, penalty=-2, gap_open=0, gap_extend=0, greedy=True, xdrop_ungap=0.0, xdrop_gap=25.0
        ),
        "dc-megablast": mega._replace(template=Template("coding", 18), window_size=40),
        "blastn": Task(),
        "blastn-short": Task(
            word_size=7, reward=1, evalue=release.short_blastn_evalue, dust=release.dusts_short_blastn
        ),
    }


def plan(given: AnyOptions, release: Release) -> Plan:
    name = given.get("task", "megablast")
    task = choose("task", name, tasks(release))
    nucleotide = _nucleotide_options(given, task)
    options = SearchOptions(
        release=release,
        word_size=min(given.get("word_size", task.word_size), MOST_LETTERS),
        window_size=given.get("window_size", task.window_size),
        xdrop_ungap=task.xdrop_ungap,
        xdrop_gap=task.xdrop_gap,
        xdrop_gap_final=100.0,
        gap_trigger=27.0,
        gapped=not given.get("ungapped"),
        evalue=task.evalue,
        composition_mode=0,
        soft_masking=True,
        chunk_size=task.chunk_size,
        nucleotide=nucleotide,
        linking=EVEN_GAP_LINKING if given.get("sum_stats") else None,
    )
    _check_words(options, nucleotide)
    scoring = _scoring(given, task, nucleotide.greedy)
    longest_query = min(MOST_LETTERS // len(nucleotide.strands), HIGHEST_SCORE // scoring.system.highest)
    batch_rule = partial(AdaptiveBatches, task.chunk_size)
    return Plan(name, options, scoring.system, NUCLEOTIDE, NUCLEOTIDE, batch_rule, longest_query, (), scoring.estimated)


def _nucleotide_options(given: AnyOptions, task: Task) -> NucleotideOptions:
    if ("template_type" in given) != ("template_length" in given):
        raise OptionError("template_type and template_length must be given together")
    template = Template(given["template_type"], given["template_length"]) if "template_type" in given else task.template
    return NucleotideOptions(
        strands=STRANDS[given.get("strand", "both")],
        dust=_dust(given.get("dust", task.dust)),
        template=template,
        off_diagonal_range=given.get("off_diagonal_range", 0),
        greedy=task.greedy and not given.get("no_greedy"),
        diagonal_separation=task.diagonal_separation,
        perc_identity=given.get("perc_identity", 0.0),
        min_raw_gapped_score=min(given.get("min_raw_gapped_score", 0), HIGHEST_SCORE),
    )


def _dust(value: bool | tuple[int, int, int]) -> DustOptions | None:
    """A parameter outside its range takes its default."""
    default = DustOptions()
    if isinstance(value, bool):
        return default if value else None
    parameters = zip(value, DUST_RANGES, default, strict=True)
    return DustOptions(*(number if number in allowed else usual for number, allowed, usual in parameters))


def _check_words(options: SearchOptions, nucleotide: NucleotideOptions) -> None:
    size, longest = options.word_size, options.release.longest_nucleotide_word
    if longest and size > longest:
        raise OptionError(f"Word-size must be less than or equal to {longest}, not {size}")
    if nucleotide.template and size not in TEMPLATE_WORD_SIZES:
        raise OptionError(f"a discontiguous template needs a word_size of 11 or 12, not {size}")
    if nucleotide.off_diagonal_range and not options.window_size:
        raise OptionError("off_diagonal_range applies to pairs of word hits, so it needs a window_size above 0")


def _scoring(given: AnyOptions, task: Task, greedy: bool) -> Scoring:
    reward, penalty = given.get("reward", task.reward), given.get("penalty", task.penalty)
    if given.get("ungapped"):
        return Scoring(nucleotide_scoring(reward, penalty, None))
    gaps = given.get("gapopen", task.gap_open), given.get("gapextend", task.gap_extend)
    scoring = None
    if is_calibrated(given):
        from cyblast.api.scoring import custom

        scoring = custom.for_nucleotides(given, (reward, penalty), gaps)
        gaps = scoring.system.gap_open, scoring.system.gap_extend
    if gaps == (0, 0) and not greedy:
        raise OptionError(
            "Greedy extension must be used if gap existence and extension options are zero; "
            "set gapopen and gapextend, or use the task megablast without no_greedy"
        )
    return scoring or Scoring(nucleotide_scoring(reward, penalty, gaps))
