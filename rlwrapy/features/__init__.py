"""This package holds the editing features that Readline lacks, each added to an editor.

They include suggestions, the completion menu, the history picker, history expansion at Enter,
signature help, syntax highlighting and the editing of entries that have several lines.
"""
