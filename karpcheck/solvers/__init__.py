"""Private. From a model or a definition to an answer; nothing here knows a single problem."""
