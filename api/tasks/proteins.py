"""The tasks of the programs that score amino acids: blastp, blastx, tblastn and tblastx."""

from cyblast.api.batches import FixedBatches
from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.options import AnyOptions, choose
from cyblast.api.scoring.matrices import is_built_in, matrix_defaults, scoring_system
from cyblast.api.tasks import MOST_LETTERS, Plan, Scoring, is_calibrated
from cyblast.core.options import Release, SearchOptions, SegOptions
from cyblast.core.stats.scoring import ScoringSystem
from cyblast.core.tuples import NamedTuple

HIGHEST_THRESHOLD = 300.0  # no word reaches it, so only identical words are hits
LARGEST_COMPRESSED_SCORE = 40  # of a matrix: the scores of long words, times 100, must fit 16 bits


class Task(NamedTuple):
    query: Molecule = PROTEIN
    subject: Molecule = PROTEIN
    batch_letters: int = 10_000  # also the size of the chunks into which a long batch is split
    matrix: str = "BLOSUM62"  # brings the gap costs, the two-hit window and the threshold with it
    word_size: int = 3
    threshold: float | None = None  # if set, it holds for every matrix
    threshold_surcharge: int = 0  # on that of the matrix
    gapped: bool = True
    composition_mode: int = 2
    evalue: float = 10.0
    chaining: bool = False

    @property
    def translates(self) -> bool:
        return NUCLEOTIDE in (self.query, self.subject)


def tasks(release: Release) -> dict[str, dict[str, Task]]:
    """By program. Its default task has its name."""

    def fast(task: Task) -> Task:
        word_size, threshold = release.fast_task_words
        return task._replace(word_size=word_size, threshold=threshold)

    blastx = Task(NUCLEOTIDE, PROTEIN, batch_letters=10_002, threshold_surcharge=1)
    tblastn = Task(PROTEIN, NUCLEOTIDE, batch_letters=20_000, threshold_surcharge=2)
    tblastx = Task(
        NUCLEOTIDE, NUCLEOTIDE, batch_letters=10_002, threshold_surcharge=2, gapped=False, composition_mode=0
    )
    return {
        "blastp": {
            "blastp": Task(),
            "blastp-fast": fast(Task(chaining=release.chains_fast_task)),
            "blastp-short": Task(matrix="PAM30", word_size=2, evalue=release.short_task_evalue),
        },
        "blastx": {"blastx": blastx, "blastx-fast": fast(blastx)},
        "tblastn": {"tblastn": tblastn, "tblastn-fast": fast(tblastn)},
        "tblastx": {"tblastx": tblastx},
    }


def plan(program: str, given: AnyOptions, release: Release) -> Plan:
    name = given.get("task", program)
    task = choose("task", name, tasks(release)[program])
    task = task._replace(
        word_size=given.get("word_size", task.word_size),
        gapped=task.gapped and not given.get("ungapped"),
    )
    choice = _scoring(given, task, release)
    if choice.estimated:  # a calibration holds for the scores as they are, and adjusted ones give fewer chance hits
        task = task._replace(composition_mode=0)
    options = _search_options(given, task._replace(matrix=choice.defaults_from), choice.scale, release)
    if choice.estimated:  # a calibration lacks the parameters of the finite-size correction
        options = options._replace(searchsp=0)
    _check_combinations(options, scoring := choice.system)
    query_warnings: tuple[str, ...] = ()
    if options.composition_mode and not scoring.has_frequencies:
        options = options._replace(composition_mode=0)
        query_warnings = (
            f"Composition-based statistics cannot be used with the {scoring.name} matrix, "
            "resetting the composition-based statistics option to 0",
        )
    longest_query = MOST_LETTERS // (2 if task.query is NUCLEOTIDE else 1)  # six frames have two residues a base
    longest_query = int(longest_query / max(choice.scale, 1))
    batches = FixedBatches(task.batch_letters)
    return Plan(
        name,
        options,
        scoring,
        task.query,
        task.subject,
        lambda _: batches,
        longest_query,
        query_warnings,
        choice.estimated,
    )


def _scoring(given: AnyOptions, task: Task, release: Release) -> Scoring:
    name = given.get("matrix", task.matrix)
    if is_calibrated(given) or not is_built_in(name):
        from cyblast.api.scoring import custom

        return custom.for_proteins(given, task.matrix, task.gapped)
    if not task.gapped:
        return Scoring(scoring_system(name), name)
    defaults = matrix_defaults(name)
    gap_open = release.pam250_gap_open if name.upper() == "PAM250" else defaults.gap_open
    gaps = given.get("gapopen", gap_open), given.get("gapextend", defaults.gap_extend)
    return Scoring(scoring_system(name, gaps), name)


def _search_options(given: AnyOptions, task: Task, scale: float, release: Release) -> SearchOptions:
    options = SearchOptions(
        release=release,
        word_size=task.word_size,
        threshold=_threshold(given, task, scale, release),
        window_size=matrix_defaults(task.matrix).window_size,
        gapped=task.gapped,
        chaining=task.chaining and task.gapped and task.matrix == "BLOSUM62",  # BLAST+ does not chain for "blosum62"
        evalue=task.evalue,
        composition_mode=given.get("comp_based_stats", 0 if "frame_shift_penalty" in given else task.composition_mode),
        use_sw_tback=given.get("use_sw_tback", False),
        seg=_seg(given.get("seg", task.translates)),
        chunk_size=task.batch_letters,
    )
    if not task.translates:
        return options
    from cyblast.api.tasks.translation import linking, translation

    return options._replace(
        translation=translation(given, task.query, task.subject, release), linking=linking(given, task.gapped)
    )


def _threshold(given: AnyOptions, task: Task, scale: float, release: Release) -> float:
    usual = (
        dict(release.long_word_thresholds).get(given.get("word_size", 0))
        or task.threshold
        or matrix_defaults(task.matrix).threshold + task.threshold_surcharge
    )
    threshold = given.get("threshold") or (usual if scale == 1 else round(usual * scale))
    highest = HIGHEST_THRESHOLD * max(scale, 1)
    # With the full alphabet BLAST+ drops the fraction, and takes 0 to mean identical words only.
    if threshold < 1 and task.word_size < release.first_compressed_word_size:
        return highest
    return min(float(threshold), highest)


def _seg(value: bool | tuple[int, float, float]) -> SegOptions | None:
    """A parameter that is not positive takes its default, and `high` is never below `low`."""
    default = SegOptions()
    if isinstance(value, bool):
        return default if value else None
    window, low, high = (number if number > 0 else usual for number, usual in zip(value, default, strict=True))
    return SegOptions(int(window), low, max(low, high))


def _check_combinations(options: SearchOptions, scoring: ScoringSystem) -> None:
    if not options.gapped and options.composition_mode:
        raise OptionError("an ungapped search cannot adjust for composition; set comp_based_stats to 0")
    if not options.gapped and options.use_sw_tback:
        raise OptionError("use_sw_tback makes gapped alignments, so it cannot be combined with ungapped")
    limit = options.release.first_compressed_word_size
    if options.word_size >= limit and (not scoring.has_frequencies or scoring.highest > LARGEST_COMPRESSED_SCORE):
        raise OptionError(f"the {scoring.name} matrix needs a word_size below {limit}, not {options.word_size}")
