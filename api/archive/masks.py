"""The masks of queries as BLAST+'s Blast4-mask values."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from cyblast.api.asn1.ids import read_seqid
from cyblast.api.asn1.text import Node
from cyblast.api.asn1.values import Choice, Word
from cyblast.api.batch_result import Masks
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.seqids import SeqId

FRAMES = {"notset": 0, "plus1": 1, "plus2": 2, "plus3": 3, "minus1": -1, "minus2": -2, "minus3": -3}
_FRAME_NAMES = {frame: Word(name) for name, frame in FRAMES.items()}


class FrameMask(NamedTuple):
    query: SeqId
    frame: int
    runs: Runs
    node: Node


def mask_values(masks: Masks, seqid: Choice, is_nucleotide: bool) -> Iterator[dict[str, Any]]:
    """One for each frame; untranslated bases count as frame 1. Ranges follow the direction of their frame."""
    for frame, runs in masks.items():
        intervals = [{"from": start, "to": stop - 1, "id": seqid} for start, stop in runs[:: -1 if frame < 0 else 1]]
        yield {"locations": [Choice("packed-int", intervals)], "frame": _FRAME_NAMES[frame or is_nucleotide]}


def read_mask(node: Node) -> FrameMask:
    frame = FRAMES.get(node["frame"].word())
    if frame is None:
        raise node.error(f"{node['frame'].word()} is not a frame")
    intervals = [each for part in node["locations"] for each in (part if part.name == "packed-int" else [part])]
    if not intervals:
        raise node.error("a mask has no ranges")
    runs = sorted({(each["from"].integer(), each["to"].integer() + 1) for each in intervals})
    return FrameMask(read_seqid(intervals[0]["id"].choice()), frame, runs, node)


def checked_runs(mask: FrameMask, length: int) -> Runs:
    """The range of a single residue in a minus frame is empty."""
    if not all(0 <= start <= stop <= length for start, stop in mask.runs):
        raise mask.node.error(f"a mask does not lie within its query of {length} letters")
    return mask.runs
