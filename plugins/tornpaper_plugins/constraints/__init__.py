"""Constraint codes."""
