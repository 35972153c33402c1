from collections.abc import Sequence

from cyblast.core.letters.dust import DustMasker
from cyblast.core.letters.seg import SegMasker
from cyblast.core.letters.translate import GeneticCode
from cyblast.core.sequence import SequenceBlk

def masked_proteins(queries: SequenceBlk, seg: SegMasker | None, soft: bool) -> SequenceBlk: ...
def without_masks(queries: SequenceBlk) -> SequenceBlk: ...
def masked_frames(
    queries: SequenceBlk, code: GeneticCode, seg: SegMasker | None, soft: bool, strands: Sequence[int]
) -> SequenceBlk: ...
def masked_nucleotides(
    queries: SequenceBlk, dust: DustMasker | None, soft: bool, strands: Sequence[int]
) -> SequenceBlk: ...
