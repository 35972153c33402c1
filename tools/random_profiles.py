"""Random searches with patterns and with databases of profiles."""

import random
import re
from collections.abc import Iterator

from random_cases import GAP_COSTS, GAPPED, LOCATIONS, QUERY_CODES, Case, Choice, Program, each, table_rows
from random_sequences import NUCLEOTIDE, PROTEIN

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
PATTERN_FLAG = "-phi_pattern"  # its file is named by the pattern itself
FORMAT = "6 std score btop qlen slen frames qcovs"  # BLAST+ ignores delim=, and rpsblast miscounts positives
MAKE_PSSMS = (
    "psiblast -query subjects.fa -subject subjects.fa -save_pssm_after_last_round -save_each_pssm -out_pssm pssm"
)
DROP_SCORES = r"sed -zi 's/,\n    finalData {.*\n  },\n  params/\n  },\n  params/' pssm.*"

# Left out are the flags that BLAST+ mishandles in these searches.
SHARED: list[Choice] = [
    (1, ["-query queries.fa -db subjects"]),
    (0.4, each("evalue", 1e-30, 1e-5, 0.01, 1)),
    (0.3, each("seg", "yes", "10 1.8 2.1")),
    (0.2, each("soft_masking", "true", "false")),
    (0.3, ["-lcase_masking"]),
    (0.2, each("max_target_seqs", 5, 7)),
    (0.12, each("max_hsps", 1, 2, 5)),
    *GAPPED,
]
PHIBLAST: list[Choice] = [
    *SHARED,
    (0.3, [("-matrix {matrix} " + GAP_COSTS).format(**row) for row in table_rows("phi-parameters")]),
    (0.15, each("dbsize", 10**4, 10**9)),
    (0.12, each("qcov_hsp_perc", 5, 80)),
]
RPSBLAST: list[Choice] = [
    *SHARED,
    (1, each("dbsize", 10**6, 10**7, 10**9)),  # in a tiny database, a profile's neighbours affect BLAST+'s weak hits
    (0.5, each("comp_based_stats", 0, 1)),
    (0.2, each("window_size", 0, 12, 100)),
    (0.12, each("xdrop_ungap", 3.5, 10)),
    (0.12, each("query_loc", *LOCATIONS)),
]
PROGRAMS = {
    "phiblast": Program(PROTEIN, PROTEIN, PHIBLAST, 0, 0, 0),
    "rpsblast": Program(PROTEIN, PROTEIN, RPSBLAST, 0, 0, 0),
    "rpstblastn": Program(NUCLEOTIDE, PROTEIN, [*RPSBLAST, QUERY_CODES, (0.2, ["-strand minus"])], 0, 0, 0),
}


def completed(case: Case, seed: int) -> Case:
    """A drawn case with its pattern, or with the way in which its profiles are made."""
    rng = random.Random(f"{case.program} {seed} completed")
    if case.program == "phiblast":
        queries = [max(case.files["queries"], key=lambda record: len(record[1]))]
        flags = {**case.flags, "-outfmt": FORMAT, PATTERN_FLAG: draw_pattern(rng, queries[0][1].upper())}
        copies = [(f"c{n}", queries[0][1][rng.randrange(30) :] + letters) for n, (_, letters) in enumerate(queries * 2)]
        subjects = case.files["subjects"] + copies  # so that the pattern has occurrences to pair up
        return case._replace(flags=flags, files={"queries": queries, "subjects": subjects})
    if case.program in PROGRAMS:
        making = rng.choice([(), (), ("-scale", "100"), ("-scale", "32", "-threshold", "11")])
        files = {**case.files, "subjects": case.files["subjects"][:8]}
        return case._replace(flags={**case.flags, "-outfmt": FORMAT}, database_flags=making, files=files)
    return case


def draw_pattern(rng: random.Random, letters: str) -> str:
    """It occurs in the letters, if they have enough amino acids in a row. No wildcard is at an end."""
    run = max(re.findall(f"[{AMINO_ACIDS}]*", letters), key=len).ljust(40, "A")
    at, elements = rng.randrange(len(run) - 39), []
    for number in range(rng.randint(4, 5)):
        if number and rng.random() < 0.4:
            skipped = rng.randint(1, 6)
            elements.append(rng.choice([f"x({skipped})", f"x({rng.randrange(skipped)},{skipped + rng.randrange(3)})"]))
            at += skipped
        other, third = rng.sample(AMINO_ACIDS.replace(run[at], ""), 2)
        elements.append(rng.choice([run[at], run[at], run[at], f"[{run[at]}{other}{third}]", f"{{{other}}}"]))
        at += 1
    return "-".join(elements)


def preparations(case: Case) -> Iterator[list[str]]:
    if case.program == "phiblast":
        yield ["sh", "-c", 'echo "PA   $0" > "$0"', case.flags.get(PATTERN_FLAG) or "pattern"]
        yield ["makeblastdb", "-in", "subjects.fa", "-dbtype", "prot", "-out", "subjects", *case.database_flags]
    else:
        yield ["sh", "-c", " && ".join([MAKE_PSSMS, *[DROP_SCORES] * bool(case.database_flags), "ls pssm.* > list"])]
        yield ["makeprofiledb", "-in", "list", "-out", "subjects", "-index", "false", *case.database_flags]
