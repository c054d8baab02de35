"""The rules that rank completions in long queries. The cursor is | in each text."""

import pytest

from rlwrapy.sqlite.catalog import Catalog
from rlwrapy.sqlite.definitions import apply
from rlwrapy.sqlite.suggest import suggest

ZOO = Catalog({"main": {}})
for definition in """
    create table keeper(id primary key, surname text, rota, language, country, casual, wheels)
    create table keeper_archive(id, reason, retired)
    create table pens(id, area int, arid int, trough, keeper_note)
    create table animal(id, pen_id, carer references keeper, care_id, nickname, nutrition)
    create table angler(id, rod, catch)
    create table feed(fed_by text, fee real, fed_at, feed_id, ferns int, label int, latin text)
    create table visit(visit_id, visitor, vip, ticket, trip)
    create table vet_call(id, diagnosis)
    create table vaccine(id, dose)
""".strip().split("\n"):
    apply(definition.strip(), ZOO)


def offered(text, habits=None):
    found = suggest(text.replace("|", "", 1), text.index("|"), ZOO, habits)
    return [match.text for match in found.matches]


def cases(rows):
    pairs = [tuple(map(str.strip, row.split("=>"))) for row in rows.strip().split("\n")]
    return pytest.mark.parametrize(("text", "wanted"), pairs)


@cases("""
    select * from pens where arid > 1 and ar| => arid
    select max(arid), min(area) from pens where area > 1 union select max(ar|) from pens => arid
    select substr(rota, 1, 2), su| from keeper => substr
    select cast(1 as text), ca| from pens => cast
    select strftime('%Y', st|) from (select 1 as started) => started
    select vip from visit union select vi| => vip
    select * from vet_call union select * from v| => vet_call
    select * from visit a join visit b on a.visit_id = b.visit_id where a.vis| => visitor
""")
def test_what_the_statement_already_uses_comes_first(text, wanted):
    assert offered(text)[0] == wanted


@cases("""
    select margin from (select mar| => margin
    select margin from (select 1) union select x.mar| => margin
    select zz.id from pens zz union select z| => zz, zeroblob
    select 1 from visit p union select p.tr| => trip, trough
    select sum(1) over (rows unbounded preceding), unb| =>
    select typeof(1), sign(1), si| from (select 1 as size) => sign, size
""")
def test_names_from_elsewhere_in_the_statement_are_offered(text, wanted):
    assert ", ".join(offered(text)) == wanted


@cases("""
    with w as (select 1 as cost) select co| => cost
    with w as (select 1 as cost) select cost, co| => count
    with w as (select 1 as whole) select case wh| => when
    with a as (select 1 as x1), b as (select 2 as x2 from a) select x| => x2
    with w as (select 1 as viewed from visit join pens on visit.vip = pens.id) select vi| => viewed
    select fed_by from feed union select t| from feed => time
    select dose from vaccine union select tri| => trim
    select id from visit union select tr| => trip
    select rod, catch, reason, re| => retired
    select t1.area, t1.arid, t2.vip, t2.tr| => trip
    select 1 from visit t1 join pens t2 union select t1.tr| => trip
""")
def test_likeliest_result_column_before_from(text, wanted):
    assert offered(text)[0] == wanted


def test_common_tables_column_beats_the_users_habits():
    habits = {"count": 900, "country": 900}
    assert offered("with w as (select 1 as cost) select co|", habits)[0] == "cost"


def test_tables_come_after_columns_before_from_however_often_they_are_used():
    assert offered("select kee|", {"keeper": 900}) == ["keeper_note", "keeper", "keeper_archive"]


def test_tables_come_first_in_results_that_are_qualified_by_them():
    assert offered("select keeper.id, kee|")[0] == "keeper"
    assert offered("select k.id, kee|")[0] == "keeper_note"
    assert offered("select k.id, a|")[0] == "avg"
    assert offered("select keeper.id from keeper union select kee|")[0] == "keeper_note"


@cases("""
    with v1 as (select 1), v2 as (select * from v1) select * from v| => v2
    with v2 as (select 1), v1 as (select 2) select * from v| => v2
    with v1 as (select 1), v2 as (select 1 from v1), x as (select 1 from v2) select 1 from v| => v2
    with v1 as (select 1), v2 as (select 2) select * from v1 a join v| => v2
    with v1 as (select 1 as p), v2 as (select 2 as q) select q from v| => v2
    with v1 as (select 1) select * from v| => v1
    with v1 as (select 1) select id, dose from v| => vaccine
    with vital as (select * from vi| => visit
    with recursive vital as (select 1 union select * from vi| => vital
    select vc.id from v| => vet_call
    select id as diagnosis from v| => vaccine
    select * from pens join an| => animal
    select * from keeper where exists (select * from an| => animal
    select reason from kee| => keeper_archive
    select k.id from keeper_archive union select k.id from kee| => keeper
    select keeper_archive.id, k.id from kee| => keeper_archive
    select a.id, ka.id from keeper a join kee| => keeper_archive
    with v_1 as (select 1), vat as (select 1) select v.* from v| => vat
    with visit as (select 1 as dose) select dose from v| => visit
    select a.dose, b.vip, b.trip, b.ticket from keeper join v| => vaccine
""")
def test_likeliest_table(text, wanted):
    assert offered(text)[0] == wanted


def test_table_beats_a_longer_name_that_starts_with_it():
    wanted = ["keeper", "keeper_archive"]
    assert offered("select * from kee|", {"keeper_archive": 50}) == wanted
    assert offered("select id from keeper_archive union select id from kee|") == wanted


@cases("""
    select case wh| from keeper => when
    select sum(ca|) from keeper => case
    select * from animal where id is nu| => null
    select sum(fe|) from feed => fee
    select date(fe|) from feed => fed_at
    select upper(la|) from feed => latin
    select count(fe|) from feed => feed_id
    select * from keeper k join animal a on k.id > 0 and k.id = a.car| => carer
    select * from keeper k, feed f where k.id = f.fe| => feed_id
    select * from pens a1 join feed a2 on a| => a2
    select * from pens a1 join feed a2 on a2.feed_id = a| => a1
    select vis| from visit => visit_id
    select sum(area) as arms, arid from pens group by ar| => arid
    select area, arid from pens order by area desc, ar| => arid
    select rank() over (order by co| => count
    select * from keeper order by co| => country
    select * from visit a, visit b where a.trip = b.t| => trip
    select * from visit a where a.ticket = a.t| => trip
    select area, arid as arms from pens order by ar| => arms
    select area, arid from pens group by area, ar| => arid
    select * from pens where id in (se| => select
    select count(di|) from vet_call => distinct
    select a2.fee from pens a1, feed a2 where a| => a2
""")
def test_what_suits_the_place_comes_first(text, wanted):
    assert offered(text)[0] == wanted


@cases("""
    select ro| from keeper => round, rota, row_number
    select lag| from (select 1 as lagoon) => lagoon, lag
    select 1 from keeper group by 1 having ro| => round, rota
    select * from keeper where exists (select 1 from pens where id = kee| => keeper_note, keeper
    select * from keeper, (select 1 from pens where kee| => keeper_note
    with w as (select 1 from pens where kee|) select * from keeper => keeper_note
""")
def test_column_hides_neither_a_window_function_nor_an_outer_table(text, wanted):
    assert ", ".join(offered(text)) == wanted


@cases("""
    select * from pens gr| => group by
    SELECT * FROM pens ORD| => ORDER BY
    select rank() over (par| => partition by
    select rank() over (partition by 1 ord| => order by
    select * from pens gr| by area => group
    select * from pens or|der by area => order
    select sum(1) over (rows current row exclude gr| => group
""")
def test_keyword_is_completed_through_by(text, wanted):
    assert ", ".join(offered(text)) == wanted
