"""Private. Measuring the harness: small changes to a construction, and which of them the search catches."""
