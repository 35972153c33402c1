from cyblast.core.out_of_frame import FrameShiftAligner
from cyblast.core.parameters import Parameters
from cyblast.core.stages import Extender, Tracer
from cyblast.core.subject_parts import SubjectParts

class FrameShiftExtender(Extender):
    def __init__(self, parameters: Parameters, aligner: FrameShiftAligner, parts: SubjectParts) -> None: ...

class FrameShiftTracer(Tracer):
    def __init__(self, parameters: Parameters, aligner: FrameShiftAligner) -> None: ...
