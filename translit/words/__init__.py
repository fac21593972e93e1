"""Word lists: where they come from, how frequent each word is, and its origin."""
