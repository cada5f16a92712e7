"""What is public, and so is kept in every later release."""
