"""Threshold searches, over TAP or the saddle point alike."""
