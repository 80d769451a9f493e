"""From a front end's calls to a verified program. Start at `builder`."""
