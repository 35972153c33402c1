"""Report writers, one module to a format."""
