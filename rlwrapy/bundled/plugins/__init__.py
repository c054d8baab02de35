"""Plugins that profiles turn on."""
