"""What searches give to Python: views, made on demand, of the engine's flat arrays, and their conversions."""

from cyblast.api.batch_result import BatchResult as BatchResult
