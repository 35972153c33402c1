"""The command-line programs: flags in, exit code out."""
