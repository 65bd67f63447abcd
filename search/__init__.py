"""Engines that decide whether a binary family exists."""
