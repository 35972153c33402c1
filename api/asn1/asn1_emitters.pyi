from collections.abc import Mapping

from cyblast.api.asn1.emitters import Emitter
from cyblast.api.asn1.values import Member

class TextEmitter(Emitter):
    def __init__(self) -> None: ...

class BerEmitter(Emitter):
    def __init__(self, schema: Mapping[str, Mapping[str, Member]]) -> None: ...
