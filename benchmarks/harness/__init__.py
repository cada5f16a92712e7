"""Running a tool in a process of its own, and recording what it took."""
