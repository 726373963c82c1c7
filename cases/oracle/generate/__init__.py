"""Writes `cases/generated`: the cases that cover a dimension by construction."""
