"""The marking's counterpart of `verify`: careless and eccentric trainees play a lesson, and the marks are checked."""

from signalbox.audit.report import AuditReport
from signalbox.audit.running import audit

__all__ = ["AuditReport", "audit"]
