"""The ways of chaining HSPs, among which link_hsps chooses."""
