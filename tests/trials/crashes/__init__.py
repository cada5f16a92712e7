"""Kill a writer with SIGKILL at random moments, and examine the store that it leaves."""
