from cyblast.core.align.out_of_frame import FrameShiftAligner
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.stages.base import Extender
from cyblast.core.stages.traceback import SeedTracer
from cyblast.core.stats.parameters import Parameters

class FrameShiftExtender(Extender):
    def __init__(self, parameters: Parameters, aligner: FrameShiftAligner, parts: SubjectParts) -> None: ...

class FrameShiftTracer(SeedTracer):
    def __init__(self, parameters: Parameters, aligner: FrameShiftAligner) -> None: ...
