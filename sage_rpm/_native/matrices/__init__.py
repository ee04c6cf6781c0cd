"""Transfers of whole matrices between Sage and the core: a module for each family of classes."""
