"""Making Sage's own methods use ``linalg``. This is the only code that changes Sage's classes."""

from .report import acceleration_report
from .switch import accelerate, accelerated

__all__ = ["accelerate", "accelerated", "acceleration_report"]
