{
  "version": "1.2",
  "dbname": "version5",
  "dbtype": "Nucleotide",
  "db-version": 5,
  "description": "version5",
  "number-of-letters": 32,
  "number-of-sequences": 2,
  "last-updated": "2026-12-19T22:13:00",
  "number-of-volumes": 1,
  "number-of-taxids": 1,
  "bytes-total": 66059,
  "bytes-to-cache": 162,
  "files": [
    "version5.naa",
    "version5.nab",
    "version5.nac",
    "version5.ndb",
    "version5.nhr",
    "version5.nin",
    "version5.not",
    "version5.nsq",
    "version5.ntf",
    "version5.nto"
  ]
}
