"""The searches whose output regenerate_expected.py stores for the tests, and their inputs."""
