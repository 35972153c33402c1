from cyblast.core.backend import Backend
from cyblast.core.phi_lookup import PatternLookup

class AnchoredAligner:
    def __init__(self, pattern: PatternLookup, backend: Backend) -> None: ...
