from cyblast.core.seqsrc import SeqSrc
from cyblast.core.stats.parameters import Parameters

class ReversedParameters(Parameters):
    def __init__(self, usual: Parameters, scale: int, drop_scale: int) -> None: ...

class ProfileSlot:
    def __init__(self, source: SeqSrc) -> None: ...
