"""This module lists SQLite's built-in names: keywords, types, pragmas, system tables and more."""

from . import functions, shell_words

# These keywords cannot be used as names unless they are quoted.
RESERVED = frozenset(shell_words.RESERVED)
_NO_NAMES = RESERVED.union("cast current_date current_time current_timestamp if raise".split())
_IN_EXPRESSIONS = frozenset("asc by desc end false filter like over partition true".split())

# When a column matches, only these functions are offered beside it. Other functions are left out,
# and so are keywords such as CURRENT_TIME.
EVERYDAY_FUNCTIONS = frozenset(
    """abs avg coalesce count date datetime group_concat ifnull instr json_extract julianday length
    lower max min nullif random replace round strftime substr sum time total trim typeof
    upper""".split()
)
DATE_FUNCTIONS = ("date", "datetime", "julianday", "strftime", "time", "unixepoch")
DATE_WORDS = "localtime,now,start of day,start of month,start of year,unixepoch,utc".split(",")
# A virtual table stores its data in tables whose names are its own plus one of these endings.
SHADOW_ENDINGS = "config content data docsize idx node parent rowid segdir segments stat".split()
FILE_FUNCTIONS = ("readfile", "writefile", "load_extension", "fsdir", "zipfile")
TYPES = "blob boolean date datetime decimal double float integer numeric real text varchar".split()
COLLATIONS = "binary nocase rtrim".split()
MODULES = "dbstat fts3 fts4 fts5 fts5vocab geopoly rtree zipfile".split()

# This table and the next give the column names of each table function and system table.
TABLE_FUNCTIONS = shell_words.TABLE_FUNCTIONS
SYSTEM_TABLES = dict.fromkeys(
    ("sqlite_master", "sqlite_schema", "sqlite_temp_master", "sqlite_temp_schema"),
    "type name tbl_name rootpage sql",
)

_DEPRECATED_PRAGMAS = """count_changes default_cache_size empty_result_callbacks full_column_names
    short_column_names temp_store_directory""".split()
# This gives the values that each pragma takes: some words, or an @kind of the grammar.
PRAGMAS = {
    **{name: "" for name in shell_words.PRAGMAS if name not in _DEPRECATED_PRAGMAS},
    **dict.fromkeys(
        """automatic_index cache_spill case_sensitive_like cell_size_check checkpoint_fullfsync
        defer_foreign_keys foreign_keys fullfsync ignore_check_constraints legacy_alter_table
        query_only read_uncommitted recursive_triggers reverse_unordered_selects trusted_schema
        writable_schema""".split(),
        "on off",
    ),
    **dict.fromkeys(("table_info", "table_list", "table_xinfo"), "@relation"),
    **dict.fromkeys(
        "foreign_key_check foreign_key_list index_list integrity_check quick_check".split(),
        "@table",
    ),
    **dict.fromkeys(("index_info", "index_xinfo"), "@index"),
    "auto_vacuum": "none full incremental",
    "encoding": "utf8 utf16 utf16le utf16be",
    "journal_mode": "delete truncate persist memory wal off",
    "locking_mode": "normal exclusive",
    "secure_delete": "on off fast",
    "synchronous": "off normal full extra",
    "temp_store": "default file memory",
    "wal_checkpoint": "passive full restart truncate noop",
}


def needs_quotes(name: str) -> bool:
    """Return True if `name` must be quoted to be used as an identifier in SQL."""
    return not name.isidentifier() or name.lower() in _NO_NAMES


def is_built_in(word: str) -> bool:
    """Return True if the lower-case `word` is a function or a keyword, and so not a user's name."""
    return word in _NO_NAMES or word in _IN_EXPRESSIONS or word in functions.ALL
