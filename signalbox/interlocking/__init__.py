"""The ACEI plant. It knows the railway only through its wires, and the time only as it is told."""
