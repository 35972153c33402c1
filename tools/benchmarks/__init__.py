"""The suites of tools/benchmark.py: modules with `CASES`, and a `run(bench, names)` that says if all were met."""

SUITES = {
    "speed": "CPU time on one thread, beside BLAST+",
    "sweep": "the same for blastp, by the length and number of its queries",
    "start-up": "tiny searches, beside BLAST+",
    "threads": "the speed-up on two threads, and the serial share",
    "cores": "how finely searches divide: a model of 32 cores",
    "memory": "ten times the reads, and 64 threads",
    "growth": "ten times the database or the query, and a database of 4.4 G bases (1.2 GB of files)",
    "rivals": "DIAMOND and MMseqs2: their time, and their share of BLAST+'s hits",
    "smith-waterman": "the full search, beside ssearch36 and parasail",
    "python-api": "calls from Python, beside the command line and starting BLAST+",
    "cluster": "what the steps of one batch cost a cluster",
}
