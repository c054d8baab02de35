"""Which statements --forget-passwords takes for secrets."""

import pytest

from rlwrapy.wrapper.storage.password_statements import SqlPasswordFinder

LANGUAGES = [None, "sqlite3", "postgresql", "mysql", "oracle"]


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    "entry",
    [
        "select * from events where name = 'reset_password';",
        "select * from events where name = 'forgot password' and x = 'y'",
        "select 'Enter a password ', 'my crypt', 1",
        "select 'it''s a password' || a from t",
        "select E'it\\'s a password', 1",
        "select $$reset password$$, $a$ password$a$;",
        "select 'the password for you', 1",
        "select 'reset_password'; -- it's logged",
        "/* it's */ select 'reset_password';",
        "-- where name = 'reset_password';",
        "do $$ begin perform f('reset_password'); end $$;",
        "\\copy (select 'reset_password') to out.csv",
        "\\! psql -c \"select 'reset_password';\"",
        "select 1\nwhere name in ('a\nnew password', 'b');",
        "select * from a, b where a.id = b.id and password = b.password",
        "update t set a = 1, password = null",
        "exec add_user(password => v_new)",
    ],
)
def test_statement_holds_no_password(language, entry):
    assert not SqlPasswordFinder(language).finds_one_in(entry)


@pytest.mark.parametrize("language", LANGUAGES)
@pytest.mark.parametrize(
    "entry",
    [
        "exec add_user(password => 'x')",
        'exec add_user(password => "x")',
        "exec add_user(p_password=>q'[x]')",
        "select add_user(password := 'x')",
        "declare v_password varchar2(20) := 'x';",
        "alter login a with password = N'x'",
        "set password = _utf8mb4'x'",
        "update t set password = x'00'",
        "update t set \"password\" = 'x'",
        "update t set `password`='x'",
        '\\c "user=a password = x"',
        "\\c 'user=a password = x'",
        "\\c 'password = x user=a'",
        "\\c \"dbname='a b' password = x\"",
        "select dblink_connect('host = h sslpassword = x')",
        "select link('Server=a; Password = x')",
        "execute 'alter role a password ''; x''';",
        "execute 'alter role a password \\'; x\\'';",
        "execute 'alter role a password ' || quote_literal('x');",
        "select 'reset_password'; alter role a password '; x';",
        "/* it's */ alter role a password '; x' /* it's */",
        "do $$ begin alter role a password $p$ x$p$; end $$;",
        "alter role a password $$ x",
        "end of a string', password '; x'",
        "create user 'a' password ', x'",
    ],
)
def test_statement_holds_a_password(language, entry):
    assert SqlPasswordFinder(language).finds_one_in(entry)


def test_mysql_has_its_own_escapes_and_comments():
    assert not SqlPasswordFinder("mysql").finds_one_in("select 'it\\'s a password', 1 # it's")


@pytest.mark.parametrize(
    ("entries", "verdicts"),
    [
        (["select 'reset password'", "'x' from t;", "select 1;"], [False, False, False]),
        (["select 'reset password', -- a", "1;"], [False, False]),
        (["exec f('a', password", "=>", "'x')", "select 1;"], [False, False, True, False]),
    ],
)
def test_statement_may_be_spread_over_entries(entries, verdicts):
    watch = SqlPasswordFinder(None)
    assert [watch.finds_one_in(entry) for entry in entries] == verdicts
