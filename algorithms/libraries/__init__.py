"""Adapters for published libraries. They translate conventions and never repair answers."""
