"""A finite-state toolkit that knows no language. Internal: the public API is `translit`."""
