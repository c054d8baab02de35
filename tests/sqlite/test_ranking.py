"""What comes first, and what is offered before there is a FROM. The cursor is | in each text."""

import pytest

from rlwrapy.sqlite.catalog import Catalog
from rlwrapy.sqlite.completer import habits_in
from rlwrapy.sqlite.definitions import apply
from rlwrapy.sqlite.suggest import suggest

SHOP = Catalog({"main": {}})
for definition in """
    create table Staff(Id primary key, Boss references Staff, Surname, Birthday, Billing)
    create table Sale(SaleId, Seller references staff(id), SaleDate, Total, primary key (SaleId))
    create table SaleLine(SaleId references Sale, Line, Quantity, UnitPrice, Tax)
    create table Salary(Amount, Since)
    create table Refund(a, b, constraint c foreign key (a, b) references SaleLine(SaleId, Line))
    create table "odd one"("the id" references Staff, gone references Sale(nothing_such))
""".strip().split("\n"):
    apply(definition.strip(), SHOP)


def offered(text, habits=None):
    found = suggest(text.replace("|", "", 1), text.index("|"), SHOP, habits)
    return [match.text for match in found.matches]


def table(rows):
    return [tuple(map(str.strip, row.split("=>"))) for row in rows.strip().split("\n")]


FIRST = """
    select * from Sale where Total > 1 or| => order by
    select su| => sum
    select Seller from Sale group by 1 having co| => count
    select count(di| => distinct
    select * from Sale where Total in| => in
    select * from Sale where Total > 1 in| => intersect
    select * from Sale order by Total li| => limit
    select * from Sale s in| => inner
    select max(Sa|) from Sale => SaleDate
    select Birthday, Bi| from Staff => Billing
    select Billing from Staff group by Bi| => Billing
    select sum(Total) as Sales from Sale order by Sa| => Sales
    select Sale.Total from Sale where Sa| => Sale
    select Staff.Id, Sa| => Salary
    select Quantity, T| => Tax
    select Quantity from Sa| => SaleLine
    select SaleLine.* from Sa| => SaleLine
    select * from Staff join Sa| => Sale
    select * from Sale join Sa| => SaleLine
    select * from SaleLine join | => Refund
    select * from Sale a join SaleLine b on a.Total > 1 and b.SaleId = a.S| => SaleId
    with m as (select 1 as Subtotal) select Sub| => Subtotal
"""


@pytest.mark.parametrize(("text", "wanted"), table(FIRST))
def test_likeliest_comes_first(text, wanted):
    assert offered(text)[0] == wanted


ALL = """
    with m as (select sum(Total) as revenue from Sale) select rev| => revenue
    with m as (select sum(Total) as revenue from Sale) select x.rev| => revenue
    select rank() over (partition by Qu| => Quantity
    select rank() over (order by sum(t1.Uni| => UnitPrice
    select sl.T| => Tax
    select sl.Bir| => Birthday
    select SaleL| => SaleLine
    select margin, sum(mar| => margin
    select pri| from SaleLine => printf
    select pric| from SaleLine => UnitPrice
    select count(B| from Staff => Boss, Birthday, Billing
    select round(avg(Qua|) from Staff =>
    select * from (select max(Am| from Salary) => Amount
    select count(Total from Sale where To| => Total
    select * from Staff p join Sale s on | => s.Seller = p.Id
    select * from Sale join Staff on | => Staff.Id = Sale.Seller
    select * from Staff a join Staff b on | => b.Boss = a.Id, b.Id = a.Boss
    select * from Staff p join Sale s on p.I| => Id = s.Seller, Id
    SELECT * FROM SaleLine l JOIN Refund r ON | => r.a = l.SaleId AND r.b = l.Line
    select * from Staff join "odd one" on | => "odd one"."the id" = Staff.Id
    select * from Sale a join "odd one" b on b.g| => gone
    select * from Staff p join Sale s on p.I| = s.Seller => Id
    select rank() over wi| from Sale window win1 as () => win1
    select * from Staff p join Sale s on | join SaleLine l => s.Seller = p.Id
"""


@pytest.mark.parametrize(("text", "wanted"), table(ALL))
def test_all_that_is_offered(text, wanted):
    assert ", ".join(offered(text)) == wanted


def test_names_that_the_user_often_writes_come_first():
    habits = habits_in(["select Billing from Staff;", "update Staff set billing = 1;"])
    assert offered("select Bi| from Staff") == ["Birthday", "Billing"]
    assert offered("select Bi| from Staff", habits) == ["Billing", "Birthday"]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("select * from orders o join products p on |", "p.product_id = o.product_id"),
        ("select * from users u join orders o on |", "o.user_id = u.id"),
    ],
)
def test_tables_without_foreign_keys_are_joined_by_their_names(text, wanted):
    catalog = Catalog({"main": {}})
    for table in "orders(id, product_id, user_id)", "products(product_id, name)", "users(id, name)":
        apply(f"create table {table}", catalog)
    found = suggest(text.rstrip("|"), text.index("|"), catalog, None)
    assert [match.text for match in found.matches] == [wanted]
