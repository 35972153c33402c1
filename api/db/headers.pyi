from cyblast.api.deflines import Defline
from cyblast.api.molecules import Molecule

def decode_header(header: bytes, oid: int, molecule: Molecule = ...) -> list[Defline]: ...
