"""What may stand at the cursor, which is | in each text."""

import sqlite3
from contextlib import closing

import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlwrapy.sqlite import parser, vocabulary
from rlwrapy.sqlite.catalog import Catalog
from rlwrapy.sqlite.definitions import apply
from rlwrapy.sqlite.dotcommands import as_argument, suggest_argument
from rlwrapy.sqlite.suggest import suggest
from rlwrapy.sqlite.tokens import statements, tokenize
from tests.sqlite.conftest import SCHEMA

CATALOG = Catalog({"temp": {}, "main": {}, "old": {}}, savepoints=("first",))
for definition in [*SCHEMA.strip().split("\n"), "create table old.invoices(amount)"]:
    apply(definition.strip().removesuffix(";"), CATALOG)


def at_cursor(text):
    return suggest(text.replace("|", "", 1), text.index("|"), CATALOG)


def table(rows):
    return [tuple(map(str.strip, row.split("=>"))) for row in rows.strip().split("\n")]


CASES = r"""
    se| => select
    SE| => SELECT
    Sel| => Select
    selct 1; de| => delete, detach
    explain q| => query
    select * from p| => "post tags", posts, popular
    select * from posts, u| => users
    select * from posts natural left j| => join
    select * from (select 1) x join u| => users
    select * from o| => old
    select * from old.| => invoices
    select * from main.u| => users
    select * from 'main'.u| => users
    select 'users'.| from users, posts => id, name, "order", country, created
    select 'posts'.t| from 'main'.'posts' => title
    select * from sqlite_m| => sqlite_master
    select * from json_e| => json_each
    select * from posts indexed by b| => by_status
    select * from posts w| => where, window
    select * from posts p o| => order by
    select * from posts join users o| => on, order by
    select * from posts order | => by
    select * from posts order by stars d| => desc
    select * from posts limit 1 o| => offset
    select * from posts where status is n| => not, null, nullif
    select * from posts where stars b| => between
    select * from posts where title like 'a' e| => except, escape
    select * from posts group by status h| => having
    select * f| => from
    select 1 union a| => all
    select case when 1 t| => then
    select cast(1 as i| => integer
    select title collate n| => nocase
    select ti| from posts => title, time
    select tit|le from posts => title
    select coun| from users => count, country
    select * from users where coun| => country
    select * from users group by 1 having coun| => count, country
    select COU| from posts => COUNT
    select wei| => weight
    select us| from posts => user_id
    select users.cr| => created
    select users.tit| =>
    select p.| from posts p => id, user_id, title, status, stars
    select main.posts.ti| from posts => title
    select * from posts p join users u on u.c| => country, created
    select * from posts join users on pos| => posts.user_id = users.id, posts
    select * from posts join users using (i| => id
    select * from posts as entry where ent| => entry
    select * from (posts p join users u) where u.n| => name
    select max(sta|) from posts => status, stars
    select count(distinct us| from posts => user_id
    select stars * 2 as double from posts order by do| => double
    select stars sum_of from posts order by sum_| => sum_of
    select rank() over (partition by us|) from posts => user_id
    select rank() over wo| from posts window won as () => won
    select sc| from popular => score
    select cou| from popular v where v.country => count, country
    select x.| from (select id, title as t, 1 + 2 from posts) x => id, t
    select j.ful| from json_each('[]') j => fullkey
    select tbl| from sqlite_master => tbl_name
    select rowi| from posts => rowid
    select * from users where id in (select sta| from posts) => status, stars
    select * from users where exists (select 1 from posts where cr|) => created
    select * from users u where exists (select 1 from posts where u.na| => name
    select name from users union select tit| from posts => title
    select nam| from posts union select name from users =>
    select 1 from posts; select tit| from users; select 1 from posts =>
    select tit| /* from users */ from posts -- from users => title
    select 'from users', tit| from posts => title
    select a is distinct from b, tit| from posts => title
    select from posts where tit| => title
    select 1,, 2 frm x from posts where tit| => title
    with r as (select id from posts) select * from r| => r
    with r(a1, a2) as (select 1, 2), s as (select * from r) select a1, s.| from s => a1, a2
    with recursive r(depth) as (select 1 union select dep| from r) select 1 => depth
    with r as (select title from posts) insert into users select tit| from r => title
    insert i| => into
    insert or r| => replace, rollback
    insert into u| => users
    insert into posts (status, s| => stars
    insert into posts (id) v| => values
    insert into posts select na| from users => name
    insert into posts values (1) on conflict (i| => id
    insert into posts values (1) on conflict do update set t| => title
    insert into posts values (1) on conflict do update set title = excluded.t| => title
    insert into posts values (1) returning tit| => title
    update or ignore u| => users
    update users s| => set
    update users set name = 1, c| => country, created
    update users set name = tit| from posts => title
    update users as u set name = 1 where u.cr| => created
    delete f| => from
    delete from posts where tit| => title
    create t| => table, temp, temporary, trigger
    create table if n| => not
    create table t(a in| => integer
    create table t(a int pr| => primary
    create table t(alpha, beta, primary key (al| => alpha
    create table t(a references u| => users
    create table t(a references users(na| => name
    create table t(a) wi| => without
    create table t as select tit| from posts => title
    create index i on u| => users
    create index i on users(c| => country, created
    create index i on users(id) where na| => name
    create view v as select * from u| => users
    create virtual table t using fts5| => fts5, fts5vocab
    create trigger t a| => after
    create trigger t instead of insert on p| => popular
    create trigger t after update of tit| on posts begin select 1; end => title
    create trigger t after insert on posts when new.ti| => title
    create trigger t after delete on posts begin select 1; update users set name = old.ti| => title
    create trigger t after insert on posts begin select 1; update users set na| => name
    create trigger t after insert on posts begin select 1; en| => end
    drop table p| => "post tags", posts
    drop view if exists p| => popular
    drop index b| => by_status
    drop trigger t| => tidy
    alter table users r| => rename
    alter table users drop column c| => country, created
    alter table users rename na| => name
    alter table users add x te| => text
    begin i| => immediate
    rollback to f| => first
    detach o| => old
    analyze by| => by_status
    pragma foreign_keys| => foreign_keys
    pragma main.journal_m| => journal_mode
    pragma journal_mode = w| => wal
    pragma table_info(u| => users
    pragma table_info('u| => 'users'
    pragma index_info(| => by_status, old
    select * from pragma_table_info('u| => 'users'
    select u.or| from users u => "order"
    select * from "post t| => "post tags"
    select * from [post t| => [post tags]
    select * from `us| => `users`
    select "tag n| from "post tags" => "tag name"
    select "tag n|" from "post tags" => "tag name
    select "post tags".w| from "post tags" => weight
    select 'us| =>
    select 1 -- sel| =>
    select /* sel| =>
    select 1| =>
"""


@pytest.mark.parametrize(("text", "wanted"), table(CASES))
def test_matches(text, wanted):
    assert ", ".join(match.text for match in at_cursor(text).matches) == wanted


MORE = Catalog({"temp": {}, "main": {}, "old": {}})
for definition in """
    create table people(id, first_name, last_name, price, margin as (price / 2))
    create table order_items(id, person)
    create table "2024_sales"(id)
    create table old.past(id)
    create index by_name on people(last_name)
    create index by_person on order_items(person)
    create virtual table docs using fts5(body)
    create table docs_data(id)
""".strip().split("\n"):
    apply(definition.strip(), MORE)
MORE_CASES = """
    select * from people where | => id, first_name, last_name, price, margin
    select fi| from people => first_name, first_value
    select fi| => first_name, first_value
    select p.l| => last_name
    select oi.p| => person
    select p.l| from order_items =>
    select first_v| from people => first_value
    update people set price = pr| => price
    update people set m| =>
    create index i on people(m| => margin
    create index i on people(low| => lower
    select * from people where cou| =>
    select row| from people => rowid, row_number
    select * from people where nam| => first_name, last_name
    select * from ite| => order_items
    select * from 20| => "2024_sales"
    select 20| =>
    select * from people p join order_items o using (| => id
    select * from docs d join order_items o on | => d, o, body, docs, rank, id, person
    with pe as (select 1) select * from pe| => pe, people
    select * from doc| => docs
    select * from docs_| => docs_data
    select sn| from docs => snippet
    select * from people indexed by by| => by_name
    pragma old.table_info(p| => past
    create trigger t after insert on people when ol| =>
    select v.| from (values (1, 2)) v => column1, column2
    select * from people where id between 1 | => and
    select sum(1) over (rows between unbounded | => preceding
    select date('now', 'start of m| => 'start of month'
"""


@pytest.mark.parametrize(("text", "wanted"), table(MORE_CASES))
def test_what_cannot_work_or_is_seldom_meant_gives_way(text, wanted):
    found = suggest(text.replace("|", "", 1), text.index("|"), MORE)
    assert ", ".join(match.text for match in found.matches) == wanted


def test_word_from_the_screen_is_no_table():
    assert (at_cursor("select * from dro|").otherwise, at_cursor("select dro|").otherwise) == (
        "",
        "words",
    )


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        (".schema old.", "old.past"),
        (".indices pe", "people"),
        (".help .mod", "mode"),
        (".imp", ".import"),
    ],
)
def test_other_spellings_in_dot_commands(line, wanted):
    assert [match.text for match in suggest_argument(line, MORE).matches] == [wanted]


def test_statement_may_span_lines_on_both_sides_of_the_cursor():
    assert at_cursor("select\n  p.ti|\nfrom\n  posts p;").matches[0].text == "title"


def test_likeliest_kind_comes_first_and_each_says_what_it_is():
    matches = at_cursor("select t| from posts").matches
    assert [(m.text, m.kind) for m in matches[:3]] == [
        ("title", "text"),
        ("time", "function"),
        ("trim", "function"),
    ]


@pytest.mark.parametrize(
    ("text", "otherwise"),
    table("""
        select 'Swe| => words
        select zz| => words
        select users.zz| =>
        select 1 -- zz| =>
        attach 'a| => files
        vacuum into '| => files
        select readfile('a| => files
    """),
)
def test_what_else_is_offered(text, otherwise):
    assert at_cursor(text).otherwise == otherwise


@pytest.mark.parametrize(
    ("line", "wanted"),
    table("""
        .sch => .schema
        .mode b => batch, box
        .mode box --wr => --wrap
        .mode insert u => users
        .head o => on, off
        .schema po => "post tags", posts, popular
        .dump users 'post t => 'post tags'
        .indexes po => "post tags", posts
        .import --skip 1 a.csv u => users
        .help ti => timeout, timer
        .timer on o =>
    """),
)
def test_dot_commands(line, wanted):
    assert ", ".join(match.text for match in suggest_argument(line, CATALOG).matches) == wanted


def test_names_are_quoted_just_when_sqlite_needs_that():
    words = vocabulary.RESERVED | {"key", "action", "left", "cast", "current_date", "temp", "é"}
    for word in words:
        with closing(sqlite3.connect(":memory:")) as database:
            try:
                database.execute(f'create table t("{word}")').execute("insert into t values (7)")
                works = database.execute(f"select {word} from t").fetchall() == [(7,)]
            except sqlite3.OperationalError:
                works = False
        assert vocabulary.needs_quotes(word) != works, word


PIECES = """select from where join on as with insert into update set create table trigger view index
    alter drop rename begin end union pragma references window values users posts u . , ; ( ) * = '
    " [ -- /* 1 if exists or conflict to column"""


@given(st.lists(st.sampled_from(PIECES.split())), st.data())
def test_any_text_gets_an_answer_and_any_statement_can_be_applied(pieces, data):
    text = " ".join(pieces)
    cursor = data.draw(st.integers(0, len(text)))
    assert 0 <= suggest(text, cursor, CATALOG).start <= cursor
    assert suggest_argument("." + text, CATALOG).start <= len(text) + 1
    catalog = Catalog({name: dict(schema) for name, schema in CATALOG.schemas.items()})
    for verb in "create table", "create view", "create index", "alter table users", "drop":
        for tokens in statements(tokenize(f"{verb} {text}")):
            apply(" ".join(token.text for token in tokens), catalog)
    assert suggest(text, cursor, catalog).start <= cursor


@pytest.mark.parametrize(
    ("text", "is_offered"),
    [
        ("select rowi| from posts", True),
        ("select rowi|", False),
        ("select 1 rowi| from posts", False),
    ],
)
def test_rowid_is_offered_only_as_a_column_of_some_table(text, is_offered):
    assert ("rowid" in [match.text for match in at_cursor(text).matches]) == is_offered


@pytest.mark.parametrize(("quote", "typed"), [("'", r'a"\b'), ('"', r"a\"\\b"), ("", r"a\"\\b")])
def test_dot_commands_argument_is_escaped_except_in_single_quotes(quote, typed):
    assert as_argument(r'a"\b', quote) == typed


@pytest.mark.parametrize("part", ["a{}+{}*", "case when a{} = {} then "])
def test_long_expression_takes_the_parser_few_new_steps(monkeypatch, part):
    steps = []
    after = parser._after
    monkeypatch.setattr(parser, "_after", lambda *given: steps.append(given) or after(*given))
    text = "select " + "".join(part.format(n, n) for n in range(1000)) + "tit| from posts"
    assert [match.text for match in at_cursor(text).matches] == ["title"]
    assert len(steps) < 400
