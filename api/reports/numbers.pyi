class NumberStyle:
    def __init__(
        self,
        *,
        identity_decimals: int,
        evalue_decimals: int,
        evalue_width: int,
        bits_width: int,
        highest_plain_bits: float,
    ) -> None: ...
    def evalue(self, evalue: float) -> str: ...
    def bit_score(self, bits: float) -> str: ...

TABULAR: NumberStyle
PAIRWISE: NumberStyle
LEGACY: NumberStyle
