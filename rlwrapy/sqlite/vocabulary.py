"""This module lists SQLite's built-in names: keywords, types, pragmas, system tables and more."""

from . import functions

# These keywords cannot be used as names unless they are quoted.
RESERVED = frozenset(
    """add all alter and as autoincrement between case check collate commit constraint create
    default deferrable delete distinct drop else escape except exists foreign from group having in
    index insert intersect into is isnull join limit not nothing notnull null on or order primary
    references returning select set table then to transaction union unique update using values when
    where""".split()
)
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
TYPES = "blob boolean date datetime integer numeric real text varchar".split()
COLLATIONS = "binary nocase rtrim".split()
MODULES = "dbstat fts3 fts4 fts5 fts5vocab rtree zipfile".split()

_JSON_COLUMNS = "key value type atom id parent fullkey path"
# This table and the next give the column names of each table function and system table.
TABLE_FUNCTIONS = {
    "dbstat": "name path pageno pagetype ncell payload unused mx_payload pgoffset pgsize",
    "fsdir": "name mode mtime data",
    "generate_series": "value",
    "json_each": _JSON_COLUMNS,
    "json_tree": _JSON_COLUMNS,
    "pragma_database_list": "seq name file",
    "pragma_foreign_key_list": "id seq table from to on_update on_delete match",
    "pragma_function_list": "name builtin type enc narg flags",
    "pragma_index_info": "seqno cid name",
    "pragma_index_list": "seq name unique origin partial",
    "pragma_table_info": "cid name type notnull dflt_value pk",
    "pragma_table_list": "schema name type ncol wr strict",
    "pragma_table_xinfo": "cid name type notnull dflt_value pk hidden",
}
SYSTEM_TABLES = dict.fromkeys(
    ("sqlite_master", "sqlite_schema", "sqlite_temp_master", "sqlite_temp_schema"),
    "type name tbl_name rootpage sql",
)

# This gives the values that each pragma takes: some words, or an @kind of the grammar.
PRAGMAS = {
    **dict.fromkeys(
        """analysis_limit application_id busy_timeout cache_size collation_list compile_options
        data_version database_list freelist_count function_list hard_heap_limit incremental_vacuum
        journal_size_limit max_page_count mmap_size module_list optimize page_count page_size
        pragma_list schema_version shrink_memory soft_heap_limit threads user_version
        wal_autocheckpoint""".split(),
        "",
    ),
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
    "wal_checkpoint": "passive full restart truncate",
}


def needs_quotes(name: str) -> bool:
    """Return True if `name` must be quoted to be used as an identifier in SQL."""
    return not name.isidentifier() or name.lower() in _NO_NAMES


def is_built_in(word: str) -> bool:
    """Return True if the lower-case `word` is a function or a keyword, and so not a user's name."""
    return word in _NO_NAMES or word in _IN_EXPRESSIONS or word in functions.ALL
