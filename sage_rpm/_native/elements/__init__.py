"""Conversions between Sage's elements and the core's entries: a module for each family."""
