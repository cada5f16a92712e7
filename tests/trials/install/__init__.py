"""Installing as a user would, and running the installed package outside the checkout."""
