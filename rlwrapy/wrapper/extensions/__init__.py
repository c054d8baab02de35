"""This package runs users' own code in a session: plugins and rlwrap's filters, through hooks."""

PLUGIN_MODULE_PREFIX = "rlwrapy_plugin_"  # A plugin's name in sys.modules starts with this.
