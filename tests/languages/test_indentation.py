"""Each sample is laid out as its language's users would have it."""

import pytest

from rlwrapy.languages import named
from rlwrapy.languages.source import Source

SAMPLES = {
    "common-lisp": """
(defun f (x)
  (let ((a 1)
        (b 2))
    (if (< a b) ; why (
        (list a
              b)
        '(a
          b))
    (multiple-value-bind (q r)
        (floor 1 2)
      (flet ((g (y)
               y))
        (foo
         (:a 1
          :b #\\())))
    (handler-case (f)
      (error (e)
        e))
    (with-open-file (s "f")
      (cond (a
             b)
            (t 1)))))
""",
    "scheme": """
(define (f x)
  (let loop ([a 1]
             [b 2])
    (when a
      (map (lambda (y)
             y)
           x))))
""",
    "clojure": """
(defn f [x]
  (let [a 1
        b {:a 1
           :b 2}]
    (if a
      (+ a
         b)
      0)))
""",
    "ocaml": """
module M = struct
  let rec f x =
    let a =
      g x in
    match a with
    | [] ->
      (1,
       2)
    | _ ->
      if a then
        1
      else
        2
  type t =
    | A
    | B
  let g = function
    | A -> for i = 1 to 2 do
        h i;
        h i
      done
end
""",
    "sml": """
fun f 0 = 1
  | f n =
    let
      val a =
        n - 1
      val b = 2
    in
      case a of
        0 => 1
    end
""",
    "prolog": """
f(X) :-
    (   X = 1
    ->  g(X,
          X)
    ;   h
    ),
    i.
""",
    "tcl": """
proc f {x} {
    if {$x} {
        puts [list \\
            a]
    } else {
        # no
    }
}
""",
    "sh": """
f() {
  for a in b
  do
    if a; then
      b |
        c |
        d
    else
      e \\
        f
      g
    fi
  done
  case a in
    a)
      b
      ;;
  esac
}
""",
    "postgresql": """
create table t (
  a int,
  b int
)
partition by a
""",
    "oracle": """
declare
  a number;
begin
  if a then
    null;
  else
    null;
  end if;
end;
/
""",
    "sql": """
select (
    a)
  from b
""",
}


@pytest.mark.parametrize("name", SAMPLES)
def test_sample_is_indented_as_it_stands(name):
    text = SAMPLES[name].strip()
    source = Source(named(name), text)
    lines = [" " * source.indentation(n) + line.lstrip() for n, line in enumerate(text.split("\n"))]
    assert lines == text.split("\n")


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("common-lisp", '(a "b\n'),
        ("sh", "if a; then cat <<E\n"),
        ("tcl", "set a {two\n"),
        ("tcl", 'proc a {} {\n puts "b\n'),
        ("sql", "select $$a\n"),
        ("sqlite3", "create table t(\n"),
    ],
)
def test_no_rule_where_blanks_would_be_text(name, text):
    assert Source(named(name), text).indentation(text.count("\n")) is None


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("scheme", "(for/list ([x xs])\n  (match-let ([a x])\n    a))"),
        ("ocaml", "try\n  f 1\nwith\n| _ -> 0"),
        ("ocaml", "let f i =\n  if i = 1 then\n    print_int i;\n  g i"),
        ("ocaml", "let f () =\n  g {|a\nb|};\n  h ()"),
        ("sml", "fun f n =\n  case n of\n    1 => 1\n  | 2 => 3\n  | _ => 4"),
        ("sml", "datatype t =\n  A\n| B"),
    ],
)
def test_everyday_forms(name, text):
    source, lines = Source(named(name), text), text.split("\n")
    margins = [source.indentation(row) or 0 for row in range(len(lines))]
    assert margins == [len(line) - len(line.lstrip()) for line in lines]
