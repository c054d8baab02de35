import sqlite3
from contextlib import closing

import pytest

SCHEMA = """
    create table users(id integer primary key, name text, "order", country, created);
    create table posts(id, user_id references users, title text, status, stars int);
    create table "post tags"(post_id, "tag name", weight, primary key (post_id, "tag name"));
    create view popular as select title, stars as score, u.* from posts p join users u;
    create index by_status on posts(status);
    create trigger tidy after delete on users begin select 1; end;
"""


@pytest.fixture
def blog(tmp_path):
    with closing(sqlite3.connect(tmp_path / "blog.db", isolation_level=None)) as database:
        database.executescript(SCHEMA)
        yield database
