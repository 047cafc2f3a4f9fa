"""Private. The harness: cases, comparison, shrinking and parallel runs. It knows no single problem."""
