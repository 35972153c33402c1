"""The former name of cyblast.api.db.writer."""
