"""This module holds SQLite's grammar, in as much detail as completion needs.

A rule is a name, a colon, and alternatives that are separated by `|`. The notation is:

    CAPITALS    a keyword
    name        another rule
    '='         an operator or a punctuation mark
    @kind       a name or a value of that kind
    (x)         x in literal round brackets
    [x]         x or nothing
    {x}         x any number of times
    <x | y>     x or y; the angle brackets only group
    x,,         one or more of x, separated by commas
"""

GRAMMAR = """
start: [EXPLAIN [QUERY PLAN]] <[with] change | query | create | drop | alter | transaction | other>
change: insert | update | delete

query: [with] core {<UNION [ALL] | INTERSECT | EXCEPT> core} [order] [limit]
with: WITH [RECURSIVE] <@new [(@new,,)] AS [[NOT] MATERIALIZED] (query)>,,
core: VALUES (expr,,),,
    | SELECT [DISTINCT | ALL] result,, [FROM sources] [where] [GROUP BY expr,,] [HAVING expr]
      [WINDOW <@new AS window>,,]
result: @star | expr [alias]
alias: AS @new | @alias
sources: source {',' source | join source [ON expr | USING (@bare_column,,)]}
join: [NATURAL] [<LEFT | RIGHT | FULL> [OUTER] | INNER | CROSS] JOIN
source: @source [alias] [indexed] | @table_function (expr,,) [alias] | (query | sources) [alias]
indexed: INDEXED BY @index | NOT INDEXED
where: WHERE expr
order: ORDER BY <expr [ASC | DESC] [NULLS <FIRST | LAST>]>,,
limit: LIMIT count [OFFSET count | ',' count]
count: ['-'] @value | (expr)
window: ([@alias] [PARTITION BY expr,,] [order] [frame])
frame: <RANGE | ROWS | GROUPS> <BETWEEN first AND last | first> [EXCLUDE excluded]
first: UNBOUNDED PRECEDING | edge
last: UNBOUNDED FOLLOWING | edge
edge: count <PRECEDING | FOLLOWING> | CURRENT ROW
excluded: NO OTHERS | CURRENT ROW | GROUP | TIES

expr: operand {infix operand | postfix}
operand: {'-' | '+' | '~' | NOT} term
term: @value | @column | NULL | TRUE | FALSE | now | (query | expr,,) | EXISTS (query) | call
    | CAST (expr AS type) | CASE [expr] when {when} [ELSE expr] END
    | @raise (IGNORE | <ROLLBACK | ABORT | FAIL> ',' expr)
now: CURRENT_DATE | CURRENT_TIME | CURRENT_TIMESTAMP
call: @function ([@star | [DISTINCT] expr,, [order]]) [FILTER (where)] [OVER <window | @window>]
when: WHEN expr THEN expr
infix: @operator | AND | OR | IS [NOT] [DISTINCT FROM] | [NOT] <GLOB | REGEXP | MATCH>
    | [NOT] BETWEEN operand {@operator operand} AND
postfix: ISNULL | NOTNULL | NOT NULL | COLLATE @collation | [NOT] LIKE operand [ESCAPE operand]
    | [NOT] IN <([query | expr,,]) | @source>
type: @type {@alias} [(count,,)]

insert: <INSERT [OR resolution] | REPLACE> INTO @relation [AS @new] [(@own_column,,)]
    <query {upsert} | DEFAULT VALUES> [returning]
upsert: ON CONFLICT [(key,,) [where]] DO <NOTHING | UPDATE set [where]>
update: UPDATE [OR resolution] target set [FROM sources] [where] [returning] [order] [limit]
delete: DELETE FROM target [where] [returning] [order] [limit]
target: @relation [AS @new] [indexed]
set: SET <<@own_column | (@own_column,,)> '=' expr>,,
returning: RETURNING result,,
resolution: ABORT | FAIL | IGNORE | REPLACE | ROLLBACK

create: CREATE <[TEMP | TEMPORARY] <table | view | trigger> | index | virtual>
fresh: [IF NOT EXISTS] @new
table: TABLE fresh <AS query | (<column | [CONSTRAINT @new] constraint>,,) [option,,]>
option: STRICT | WITHOUT ROWID
column: @new [type] {[CONSTRAINT @new] property}
property: PRIMARY KEY [ASC | DESC] [conflict] [AUTOINCREMENT] | <NOT NULL | UNIQUE> [conflict]
    | CHECK (expr) | DEFAULT <count | NULL | TRUE | FALSE | now> | COLLATE @collation | references
    | [GENERATED ALWAYS] AS (expr) [STORED | VIRTUAL]
constraint: <PRIMARY KEY | UNIQUE> (key,,) [conflict] | CHECK (expr)
    | FOREIGN KEY (@own_column,,) references
key: <@own_column | @any_name (expr,,) | (expr)> [COLLATE @collation] [ASC | DESC]
conflict: ON CONFLICT resolution
references: REFERENCES @table [(@own_column,,)] {ON <DELETE | UPDATE> action}
    [[NOT] DEFERRABLE [INITIALLY <DEFERRED | IMMEDIATE>]]
action: SET <NULL | DEFAULT> | CASCADE | RESTRICT | NO ACTION
view: VIEW fresh [(@new,,)] AS query
index: [UNIQUE] INDEX fresh ON @table (key,,) [where]
virtual: VIRTUAL TABLE fresh USING @module [({@anything})]
trigger: TRIGGER fresh <[BEFORE | AFTER] event @table | INSTEAD OF event @view>
    [FOR EACH ROW] [WHEN expr] BEGIN step {step} END
event: <DELETE | INSERT | UPDATE [OF @own_column,,]> ON
step: <change | query> ';'

drop: DROP <TABLE known @table | VIEW known @view | INDEX known @index | TRIGGER known @trigger>
known: [IF EXISTS]
alter: ALTER TABLE @table <RENAME <TO @new | [COLUMN] @own_column TO @new>
    | ADD <[COLUMN] column | [CONSTRAINT @new] CHECK (expr) [conflict]>
    | DROP <[COLUMN] @own_column | CONSTRAINT @any_name>
    | ALTER [COLUMN] @own_column <SET NOT NULL [conflict] | DROP NOT NULL>>

transaction: BEGIN [DEFERRED | IMMEDIATE | EXCLUSIVE] [TRANSACTION] | <COMMIT | END> [TRANSACTION]
    | ROLLBACK [TRANSACTION] [TO [SAVEPOINT] @savepoint] | SAVEPOINT @new
    | RELEASE [SAVEPOINT] @savepoint
other: ATTACH [DATABASE] @file AS @new | DETACH [DATABASE] @attached | VACUUM [@schema] [INTO @file]
    | ANALYZE [@table | @index | @schema] | REINDEX [@table | @index | @collation | EXPRESSIONS]
    | PRAGMA @pragma ['=' @setting | (@setting)]
"""
