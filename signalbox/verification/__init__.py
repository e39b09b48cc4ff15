"""Explores the states of the real interlocking, and judges each by the track graph and the physical truth."""

from signalbox.verification.report import VerificationReport, Violation
from signalbox.verification.running import verify

__all__ = ["VerificationReport", "Violation", "verify"]
