from cyblast.core.seg import SegMasker
from cyblast.core.sequence import SequenceBlk

def masked_proteins(queries: SequenceBlk, seg: SegMasker | None, soft: bool) -> SequenceBlk: ...
