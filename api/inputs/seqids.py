"""Sequence identifiers of the kinds that NCBI defines, and how they are printed."""

from collections.abc import Sequence

from cyblast.core.tuples import NamedTuple

# An entry is reported under its id of lowest rank. Accessions of the tags that are not listed rank 50.
_RANKS = {
    "ref": 80,
    "gpp": 90,
    "nat": 90,
    "lcl": 100,
    "pat": 100,
    "gnl": 150,
    "bbs": 150,
    "bbm": 150,
    "gi": 200,
    "gim": 200,
}
_ACCESSION_RANK = 50


class SeqId(NamedTuple):
    """One identifier, in each form that reports use."""

    tag: str  # sp
    long_form: str  # sp|P12345.2|ABC_HUMAN
    label: str  # P12345.2
    accession: str  # P12345
    rank: int

    @property
    def fields(self) -> list[str]:
        """What follows the tag: the first field, and the rest if there is any."""
        return self.long_form.split("|", 2)[1:]

    @property
    def short_form(self) -> str:
        """As reports show it where they leave out tags. An id that is no accession keeps its tag."""
        return self.long_form if self.tag in ("gi", "pir", "prf") else self.label


def simple_id(tag: str, value: str | int) -> SeqId:
    """A local id (lcl) or a plain number (gi, gim, bbs, bbm)."""
    return _unversioned(tag, f"{tag}|{value}", str(value))


def general_id(database: str, value: str | int) -> SeqId:
    return _unversioned("gnl", f"gnl|{database}|{value}", f"{database}:{value}")


def patent_id(country: str, number: str, sequence: int, *, granted: bool) -> SeqId:
    tag = "pat" if granted else "pgp"
    return _unversioned("pat", f"{tag}|{country}|{number}|{sequence}", f"{country}{number}_{sequence}")


def structure_id(entry: str, chain: str) -> SeqId:
    return _unversioned("pdb", f"pdb|{entry}|{chain or ' '}", f"{entry}_{chain}" if chain else entry)


def accession_id(tag: str, accession: str, version: int = 0, name: str = "") -> SeqId:
    """An id of a sequence archive such as gb, ref or sp. Either the accession or the name may be empty."""
    suffix = f".{version}" if version and accession else ""
    shown = accession.upper() or name
    penalty = 4 * (not version) + 3 * (not accession) + 2 * (not name)
    rank = _RANKS.get(tag, _ACCESSION_RANK) + penalty
    return SeqId(tag, f"{tag}|{accession}{suffix}|{name}", shown + suffix, shown, rank)


def best_id(ids: Sequence[SeqId]) -> SeqId:
    return ids[0] if len(ids) == 1 else min(ids, key=lambda seqid: seqid.rank)


def _unversioned(tag: str, long_form: str, label: str) -> SeqId:
    return SeqId(tag, long_form, label, label, _RANKS.get(tag, _ACCESSION_RANK))
