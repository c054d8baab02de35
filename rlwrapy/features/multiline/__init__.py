"""This package holds the features for editing an entry of several lines as code.

They move by lines and expressions, indent, match brackets, and decide when an entry is finished.
"""
