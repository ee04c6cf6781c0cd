def direct_transfers() -> bool:
    """Return whether more than Sage's public methods may be used."""
