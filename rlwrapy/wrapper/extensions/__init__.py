"""Other people's code in a session: hooks, plugins and rlwrap's filters."""

PLUGIN_MODULE_PREFIX = "rlwrapy_plugin_"  # a user's plugin is in sys.modules under such a name
