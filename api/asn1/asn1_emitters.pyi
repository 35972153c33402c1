from collections.abc import Mapping

from cyblast.api.asn1.ber import Member
from cyblast.api.asn1.emitters import Emitter

class TextEmitter(Emitter):
    def __init__(self) -> None: ...

class BerEmitter(Emitter):
    def __init__(self, schema: Mapping[str, Mapping[str, Member]]) -> None: ...
