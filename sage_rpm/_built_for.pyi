sage_version: str
