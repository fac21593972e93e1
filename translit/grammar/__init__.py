"""Grammar files: their syntax, what they say, and where they are found."""
