"""The parts of composition-based statistics, which kappa puts together."""
