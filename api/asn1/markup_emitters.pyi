from collections.abc import Iterable

from cyblast.api.asn1.emitters import Emitter

class JsonEmitter(Emitter):
    def __init__(self, indent: int = 0) -> None: ...

class XmlEmitter(Emitter):
    def __init__(
        self, types: dict[str, str], root: str, is_old_style: bool = False, unindented: Iterable[str] = ()
    ) -> None: ...
