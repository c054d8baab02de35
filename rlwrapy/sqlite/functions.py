"""This module lists SQLite's functions, each with its signature and a line of documentation."""

import re
from collections.abc import Iterable

from . import shell_words


def _table(text: str) -> dict[str, tuple[str, str]]:
    """Parse lines of the form `name(x): doc` into a map from name to signature and doc."""
    rows = (row.strip().split(": ", 1) for row in text.strip().split("\n"))
    return {signature.partition("(")[0]: (signature, doc) for signature, doc in rows}


ALL = _table("""
    abs(x): x without its sign.
    acos(x): The angle, in radians, whose cosine is x.
    acosh(x): The inverse hyperbolic cosine.
    asin(x): The angle, in radians, whose sine is x.
    asinh(x): The inverse hyperbolic sine.
    atan(x): The angle, in radians, whose tangent is x.
    atan2(y, x): The angle, in radians, of the point (x, y).
    atanh(x): The inverse hyperbolic tangent.
    avg(x): The mean of the values that are not NULL.
    bm25(table, weight, ...): How well the row matches; less is better.
    ceil(x): x rounded up.
    ceiling(x): x rounded up.
    changes(): How many rows the last INSERT, UPDATE or DELETE changed.
    char(code, ...): The text with these Unicode code points.
    coalesce(x, y, ...): The first argument that is not NULL.
    concat(x, ...): The arguments joined, leaving out NULLs. Needs SQLite 3.44.
    concat_ws(separator, x, ...): As concat, with the separator between. Needs SQLite 3.44.
    cos(radians): The cosine.
    cosh(x): The hyperbolic cosine.
    count(x): How many values are not NULL; count(*) counts rows.
    cume_dist(): The share of the partition that comes up to this row and its equals.
    date(time, modifier, ...): YYYY-MM-DD. Try 'now', '+7 days' and 'start of month'.
    datetime(time, modifier, ...): YYYY-MM-DD HH:MM:SS. Try 'unixepoch' and 'localtime'.
    degrees(radians): The angle in degrees.
    dense_rank(): The row's rank, with no gaps after ties.
    edit(value[, editor]): The value after you have edited it in $VISUAL. Only in the shell.
    exp(x): e to the power of x.
    first_value(x): x in the frame's first row.
    floor(x): x rounded down.
    format(template, x, ...): Text made as C's printf makes it; %q and %Q quote for SQL.
    glob(pattern, text): Whether text GLOB pattern, with * and ?, case-sensitively.
    group_concat(x[, separator]): The values joined, by commas unless another is given.
    hex(blob): Its bytes in hexadecimal.
    highlight(table, column, before, after): The column's text, with marks around matches.
    if(condition, if_true, ...): Another name for iif. Needs SQLite 3.48.
    ifnull(x, otherwise): x unless that is NULL.
    iif(condition, if_true, if_false): One of two values.
    instr(text, part): Where the part first starts, counting from 1; or 0.
    json(text): The JSON, checked and without extra white space.
    json_array(x, ...): A JSON array of the arguments.
    json_array_insert(json, path, value, ...): The JSON with new array elements. Needs SQLite 3.53.
    json_array_length(json[, path]): How many elements the array has.
    json_error_position(text): Where the JSON first goes wrong, or 0. Needs SQLite 3.42.
    json_extract(json, path, ...): The value at a path such as '$.a[0]'.
    json_group_array(x): A JSON array of the values.
    json_group_object(key, value): A JSON object of the pairs.
    json_insert(json, path, value, ...): The JSON with values added where it had none.
    json_object(key, value, ...): A JSON object of these pairs.
    json_patch(json, patch): The two merged, by RFC 7396.
    json_pretty(json[, indent]): The JSON laid out on indented lines. Needs SQLite 3.46.
    json_quote(x): An SQL value as JSON.
    json_remove(json, path, ...): The JSON without what is at these paths.
    json_replace(json, path, value, ...): The JSON with values changed where it had some.
    json_set(json, path, value, ...): The JSON with values added or changed.
    json_type(json[, path]): One of null, true, false, integer, real, text, array and object.
    json_valid(text): Whether it is JSON.
    jsonb(json): The JSON in SQLite's binary form, JSONB. Needs SQLite 3.45.
    jsonb_array(x, ...): As json_array, but gives JSONB. Needs SQLite 3.45.
    jsonb_array_insert(json, path, value, ...): As json_array_insert, in JSONB. Needs SQLite 3.53.
    jsonb_extract(json, path, ...): As json_extract, but containers are JSONB. Needs SQLite 3.45.
    jsonb_group_array(x): As json_group_array, but gives JSONB. Needs SQLite 3.45.
    jsonb_group_object(key, value): As json_group_object, but gives JSONB. Needs SQLite 3.45.
    jsonb_insert(json, path, value, ...): As json_insert, but gives JSONB. Needs SQLite 3.45.
    jsonb_object(key, value, ...): As json_object, but gives JSONB. Needs SQLite 3.45.
    jsonb_patch(json, patch): As json_patch, but gives JSONB. Needs SQLite 3.45.
    jsonb_remove(json, path, ...): As json_remove, but gives JSONB. Needs SQLite 3.45.
    jsonb_replace(json, path, value, ...): As json_replace, but gives JSONB. Needs SQLite 3.45.
    jsonb_set(json, path, value, ...): As json_set, but gives JSONB. Needs SQLite 3.45.
    julianday(time, modifier, ...): Days since 4714 BC, with a fraction; good for differences.
    lag(x[, offset[, default]]): x in an earlier row of the partition.
    last_insert_rowid(): The rowid of this connection's last new row.
    last_value(x): x in the frame's last row, which by default is this one.
    lead(x[, offset[, default]]): x in a later row of the partition.
    length(x): The characters in a text, or the bytes in a blob.
    like(pattern, text[, escape]): Whether text LIKE pattern, with % and _.
    likelihood(x, probability): x, telling the planner how often it is true.
    likely(x): x, telling the planner that it is mostly true.
    ln(x): The natural logarithm.
    load_extension(file[, entry_point]): Loads a shared library.
    log([base, ]x): The logarithm, to base 10 unless one is given.
    log10(x): The logarithm to base 10.
    log2(x): The logarithm to base 2.
    lower(text): With ASCII letters in lower case.
    ltrim(text[, characters]): Without spaces, or these characters, at its start.
    max(x, ...): The greatest argument or, given one, its greatest value in the group.
    median(x): The middle value, or the mean of the middle two. Needs SQLite 3.47.
    min(x, ...): The least argument or, given one, its least value in the group.
    mod(x, y): The remainder of x / y, for fractions too.
    nth_value(x, n): x in the frame's nth row.
    ntile(n): Which of n nearly equal groups the row is in.
    nullif(x, y): NULL if the two are equal, or else x.
    octet_length(x): How many bytes the value takes up. Needs SQLite 3.43.
    percent_rank(): The row's rank, from 0.0 to 1.0.
    percentile(x, percent): The value that far up the sorted values, of 100. Needs SQLite 3.47.
    percentile_cont(x, fraction): As percentile, on a scale from 0 to 1. Needs SQLite 3.47.
    percentile_disc(x, fraction): As percentile_cont, never between two values. Needs SQLite 3.47.
    pi(): 3.14159...
    pow(x, y): x to the power of y.
    power(x, y): x to the power of y.
    printf(template, x, ...): Text made as C's printf makes it; %q and %Q quote for SQL.
    quote(x): The value as it would be written in SQL.
    radians(degrees): The angle in radians.
    random(): A random 64-bit integer, which may be negative.
    randomblob(size): A blob of that many random bytes.
    rank(): The row's rank, with gaps after ties.
    readfile(file): Its content, as a blob. Only in the shell.
    replace(text, old, new): With new in place of every old.
    round(x[, digits]): x rounded to that many decimal places.
    row_number(): The row's number in its partition, from 1.
    rtrim(text[, characters]): Without spaces, or these characters, at its end.
    sha3(x[, bits]): The SHA-3 hash, as a blob. Only in the shell.
    sign(x): -1, 0 or 1.
    sin(radians): The sine.
    sinh(x): The hyperbolic sine.
    snippet(table, column, before, after, ellipsis, words): A short piece around the matches.
    soundex(text): A code for how it sounds in English.
    sqlite_compileoption_get(n): The nth option that the library was built with, from 0.
    sqlite_compileoption_used(option): Whether the library was built with that option.
    sqlite_log(code, message): Writes to the error log, which .log shows.
    sqlite_source_id(): The date and the hash of the library's source code.
    sqlite_version(): The library's version.
    sqrt(x): The square root.
    strftime(format, time, modifier, ...): The time formatted with %Y %m %d %H %M %S %w %j %s.
    string_agg(x, separator): The values joined, with the separator between. Needs SQLite 3.44.
    substr(text, start[, length]): A part. The first character is 1, and the last -1.
    substring(text, start[, length]): A part. The first character is 1, and the last -1.
    subtype(x): The number with which a function has tagged its result, such as 74 for JSON.
    sum(x): The sum, or NULL if there are no values.
    tan(radians): The tangent.
    tanh(x): The hyperbolic tangent.
    time(time, modifier, ...): HH:MM:SS.
    timediff(later, earlier): The time between, as +YYYY-MM-DD HH:MM:SS.SSS. Needs SQLite 3.43.
    total(x): The sum as a real number, or 0.0 if there are no values.
    total_changes(): How many rows this connection has changed.
    trim(text[, characters]): Without spaces, or these characters, at either end.
    trunc(x): x rounded towards zero.
    typeof(x): One of null, integer, real, text and blob.
    unhex(text[, ignored]): The blob that the hexadecimal digits spell, or NULL. Needs SQLite 3.41.
    unicode(text): The code point of its first character.
    unistr(text): The text with escapes such as \\u00e9 turned into characters. Needs SQLite 3.50.
    unistr_quote(x): As quote, with control characters escaped for unistr. Needs SQLite 3.50.
    unixepoch(time, modifier, ...): Seconds since 1970.
    unlikely(x): x, telling the planner that it is mostly false.
    upper(text): With ASCII letters in upper case.
    writefile(file, content): Writes the file, and gives its size. Only in the shell.
    zeroblob(size): A blob of that many zero bytes.
""")


def _part(names: Iterable[str]) -> dict[str, tuple[str, str]]:
    return {name: ALL[name] for name in names}


SCALAR = _part([*shell_words.SCALAR_FUNCTIONS, "edit", "readfile", "sha3", "writefile"])
# With several arguments, max and min are scalar functions.
AGGREGATE = _part(name for name in shell_words.AGGREGATE_FUNCTIONS if name not in SCALAR)
WINDOW = _part(shell_words.WINDOW_FUNCTIONS)
FULL_TEXT = _part(["bm25", "highlight", "snippet"])
# This gives the first version of SQLite that has each of the newer functions and table functions.
FIRST_VERSIONS = {
    name: (3, int(needs[1]))
    for name, (_, doc) in ALL.items()
    if (needs := re.search(r"Needs SQLite 3\.(\d+)", doc))
} | dict.fromkeys(("jsonb_each", "jsonb_tree"), (3, 51))
