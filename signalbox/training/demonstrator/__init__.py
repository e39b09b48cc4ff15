"""A model dirigente, who works any station with the trainee's own commands and knowledge.

It keeps no memory: each step is chosen from how things stand, so it can take over at any moment. It shares no
decision with the assessor, so that each tests the other.
"""

from signalbox.training.demonstrator.advice import Advice
from signalbox.training.demonstrator.working import advise, demonstrate

__all__ = ["Advice", "advise", "demonstrate"]
