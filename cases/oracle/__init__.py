"""Computes the expected values of the cases, at 50 digits, sharing nothing with the kernel."""
