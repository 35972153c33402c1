"""What searches give to Python: views, made on demand, of the engine's flat arrays, and their conversions."""
