"""The options of the programs that translate: genetic codes, frame shifts, and the linking of HSPs."""

from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import NUCLEOTIDE, Molecule
from cyblast.api.options import AnyOptions
from cyblast.api.tables import table_rows
from cyblast.api.tasks import EVEN_GAP_LINKING, STRANDS
from cyblast.core.options import Linking, Release, Translation

STANDARD_CODE = 1
USUAL_INTRON = 122  # bases
GAPPED_DECAY = 0.1


def translation(given: AnyOptions, query: Molecule, subject: Molecule, release: Release) -> Translation:
    if query is subject:
        _check_tblastx(given, release)
    if "frame_shift_penalty" in given:
        _check_frame_shifts(given)
    return Translation(
        genetic_code("query_gencode", given.get("query_gencode", STANDARD_CODE)) if query is NUCLEOTIDE else None,
        genetic_code("db_gencode", given.get("db_gencode", STANDARD_CODE)) if subject is NUCLEOTIDE else None,
        STRANDS[given.get("strand", "both")],
        given.get("frame_shift_penalty", 0),
    )


def genetic_code(option: str, number: int) -> str:
    """The residues of the 64 codons, by NCBI's number for the code."""
    codes = {int(row[0]): row[1] for row in table_rows("genetic-codes")[1:]}
    if number not in codes:
        raise OptionError(f"{option} {number} is not a genetic code; the known ones are {', '.join(map(str, codes))}")
    return codes[number]


def linking(given: AnyOptions, gapped: bool) -> Linking | None:
    """An intron too short to hold a codon means no linking in a gapped search, and even gaps in an ungapped one."""
    if not given.get("sum_stats", True):
        return None
    bases = given.get("max_intron_length") or (USUAL_INTRON if gapped else 0)
    residues = max(bases - 2, 0) // 3
    if gapped:
        return Linking(residues, GAPPED_DECAY) if residues else None
    return EVEN_GAP_LINKING._replace(longest_intron=residues)


def _check_tblastx(given: AnyOptions, release: Release) -> None:
    if given.get("max_intron_length"):
        raise OptionError("max_intron_length must be 0 for tblastx; only blastx and tblastn link HSPs across introns")
    if (size := given.get("word_size", 0)) > release.longest_tblastx_word:
        raise OptionError(f"word_size must be at most {release.longest_tblastx_word} for tblastx, not {size}")


def _check_frame_shifts(given: AnyOptions) -> None:
    for name in ("ungapped", "use_sw_tback"):
        if given.get(name):
            raise OptionError(f"frame_shift_penalty cannot be combined with {name}")
    if mode := given.get("comp_based_stats"):
        raise OptionError(f"frame_shift_penalty cannot be combined with comp_based_stats {mode}, only with 0")
