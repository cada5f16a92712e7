"""The exit statuses."""

DONE = 0
NO = 1
BAD_INPUT = 2
UNDECIDED = 3

# What a shell reports for a process that SIGINT or SIGPIPE ended.
INTERRUPTED = 130
BROKEN_PIPE = 141
