"""What one request may take. docs/limits.md lists these."""

SECONDS = 120
"""For an answer, with any wait for a turn."""
SECONDS_TO_SEND = 10
MEMORY = 4 << 30
JOBS_AT_ONCE = 32

UPLOAD_MEBIBYTES = 8
REQUEST_BYTES = 64 << 10
UPLOAD_REQUEST_BYTES = (UPLOAD_MEBIBYTES << 20) * 4 // 3 + REQUEST_BYTES  # files come in Base64

CONSTRAINTS = 50
PICTURES = 600
STEREOISOMERS = 64
DOWNLOADS = {"smi": 1_000_000, "csv": 1_000_000, "sdf": 20_000}
ISOMERS_OF_AN_EXERCISE = 300
