"""A model in the formats that outside solvers read. Each writer follows its competition's conventions."""
