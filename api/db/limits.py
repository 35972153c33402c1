"""How large a database may be. docs/limits.md compares each figure with real use."""

MOST_SEQUENCES = 2**31 - 1  # OIDs have 32 bits
MOST_LETTERS = 10**18  # and the most of whatever else an alias states; statistics count in 64 bits
MOST_VOLUMES = 10_000
FILE_LIMIT = 2**32  # bytes, which a volume's files stay below since their offsets have 32 bits
LONGEST_TITLE = 1_000_000  # characters; that of several databases is their titles joined
MOST_ALGORITHMS = 1000  # of masks, in a volume
LARGEST_TAXID = 2**31 - 1
LARGEST_GI = 2**32 - 2
LONGEST_ID = 1000  # bytes; a line of an ISAM file holds an id and more, and may have 4096
LONGEST_KEY = 511  # LMDB's limit; longer ids are found by reading headers
LONG_LABEL = 255  # the length of an id from which this byte stands in a list, and four bytes of length follow

LARGEST_ALIAS = 4 << 20  # bytes
DEEPEST_ALIAS = 32
MOST_MEMBERS = 100_000  # volumes and aliases, each counted once for each way it is reached
MOST_ROUTES = 1000  # to one volume; each may have filters of its own, for which all headers are read
