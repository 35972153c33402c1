from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule

def decode_header(header: bytes, oid: int, molecule: Molecule = ...) -> list[Defline]: ...
