"""What the bundled profiles make of commands, prompts, output and passwords.

The samples were printed by the programs, except where a profile says that it has not been tried.
"""

import re

import pytest

from rlwrapy.wrapper.config.config_file import resolve
from rlwrapy.wrapper.config.options import Options
from rlwrapy.wrapper.storage.password_statements import PasswordStatementFinder

pytestmark = pytest.mark.usefixtures("no_user_files")

OTHER_NAMES = {
    "ijconsole": "jconsole", "lx86cl64": "ccl", "ccl64": "ccl", "rocq": "coqtop", "k9": "k",
    "rmaxima": "maxima", "tnftp": "ftp", "js102": "js", "rhino": "js", "perl5.36.0": "perl",
    "luajit-2.1.0-beta3": "luajit", "nodejs": "node", "idris2-0.7.0": "idris2",
}  # fmt: skip
STRANGERS = "ros2 k9s k3s k6 q2 js2py js102-config bb8 ccl2 perl6 perldoc d8s ftpd javascript"

# Each row has the arguments that run a script, and then those that start the REPL.
SCRIPTS = {
    "perl": (
        ["x.pl", "-w x.pl -d", "-I lib x.pl", "-ne print", "-d:NYTProf x.pl", "-Mdiagnostics x.pl"],
        ["-de0", "-de 1", "-d -e 1", "-wde0", "-dE0", "-d x.pl", "-I lib -MCarp -de0", "-e 0 -d"],
    ),
    "lein": (["run", "trampoline run -m game"], ["repl", "with-profile dev repl :connect 4000"]),
    "bb": (["x.clj", "-m game", "-cp src x.clj", "deploy"], ["", "repl", "--repl", "-cp src"]),
    "ros": (["x.ros", "-Q x.ros", "run -- --script x.lisp"], ["run", "-Q -L sbcl run"]),
    "ccl": (["-b -l x.lisp"], ["", "-l x.lisp"]),
    "gosh": (["x.scm", "-I lib x.scm"], ["", "-I lib", "-r7", "-l x.scm", "-i x.scm"]),
    "luajit": (["x.lua", "-e main()"], ["", "-i x.lua", "-l ffi", "-j off", "-e x=1 -i"]),
    "maxima": (["-b x.mac", "--batch=x.mac"], ["", "-q", "-p x.lisp"]),
    "rhino": (["x.js", "-f x.js"], ["", "-version 200", "-opt -1", "-f x.js -f -"]),
    "d8": (["x.js", "-e main()"], ["", "--harmony", "--shell x.js"]),
    "qjs": (["x.js"], ["", "--std", "-I x.js", "-i x.js"]),
    "yaegi": (["x.go", "run x.go", "-e main()"], ["", "run", "-syscall", "-tags a", "run -i x.go"]),
    "idris2": (["-x main X.idr"], ["", "X.idr"]),
}

# Each row has the main prompts, and then those that ask for the rest of a statement.
PROMPTS = {
    "gdb": (["(gdb) "], [">", " >", "  >"]),
    "python": ([">>> "], ["... ", ">>> ... ... "]),
    "lua": (["> "], [">> ", "> >> >> "]),
    "luajit": (["> "], [">> "]),
    "node": (["> "], ["... ", "..... ", "| "]),
    "gnuplot": (["gnuplot> ", "multiplot> "], ["more> ", ">", "> "]),
    "ghci": (["ghci> ", "*Main> "], ["ghci| ", "*Main Data.List| "]),
    "guile": (["scheme@(guile-user)> "], ["... "]),
    "lein": (["user=> ", "my.app-core=> "], ["  #_=> "]),
    "perl": (["  DB<1> ", "  DB<<12>> "], ["  cont: "]),
    "js": (["js> ", "gjs> ", "> "], ["  > ", ".... "]),
    "jsc": ([">>> "], ["... "]),
    "qjs": (["qjs > "], ["{  ...     ", "{{  ...         "]),
    "lftp": (["lftp :~> ", "lftp me@localhost:/pub> "], ["> "]),
    "sicstus": (["| ?- "], ["     "]),
    "rman": (["RMAN> "], ["2> ", "RMAN> 2> 3> "]),
    "dgmgrl": (["DGMGRL> "], ["> "]),
    "asmcmd": (["ASMCMD> ", "ASMCMD [+DATA/orcl] > "], []),
    "ggsci": (["GGSCI (db1) 1> ", "GGSCI (db1 as gg@orcl) 12> "], []),
    "q": (["q)", "q.util)"], []),
    "jdb": (["> ", "> > ", "main[1] "], []),
    "coqtop": (["Coq < ", "add_comm' < "], []),
    "maxima": (["(%i1) "], []),
    "ccl": (["? "], []),
    "gosh": (["gosh> ", "gosh[r7rs.user]> "], []),
    "ftp": (["ftp> "], []),
    "sftp": (["sftp> "], []),
    "sbcl": (["* "], []),
    "ecl": (["> "], []),
    "clisp": (["[1]> "], []),
    "mit-scheme": (["1 ]=> "], []),
}
# A program may ask any of these, so none is the REPL's or asks for the rest of a statement.
DATA_PROMPTS = ["Name: ", "Press Enter... ", "Sure? (y/n/q)", "input data ('e' ends) > ", "a | "]

QUESTIONS = {
    "gdb": [
        "--Type <RET> for more, q to quit, c to continue without paging--",
        "---Type <return> to continue, or q <return> to quit---",
        'Redefine command "a"? (y or n) ',
        "Make breakpoint pending on future shared library load? (y or [n]) ",
        "Do you want to stop the program? ([y] or n) ",
    ],
    "sbcl": ["Go? (y or n) ", "Go? (yes or no) "],
    "ecl": ["Go?  (Y or N) ", "Go?  (Yes or No) "],
    "clisp": ["Go? (y/n) ", "Go? (yes/no) "],
    "mit-scheme": ["Kill Scheme (y or n)? "],
    "gnuplot": ["Press return for more: ", "Subtopic of plot: "],
    "maxima": ["Enter space-separated numbers, `all' or `none': "],
    "ftp": ["mget x? ", "mput a b [anpqy?]? ", "Name (localhost:me): ", "(username) "],
    "sftp": ["Are you sure you want to continue connecting (yes/no/[fingerprint])? "],
    "sicstus": ["X = 1 ? "],
    "rman": ["Do you really want to delete the above objects (enter YES or NO)? "],
    "asmcmd": ["Are you sure? (y/n) "],
    "ggsci": ["Are you sure you want to delete all groups? "],
}

# Each line comes from the answer to another entry.
ERRORS = {
    "sqlite3": """
Parse error: near "selec": syntax error
   ...> Parse error: no such table: nope
Runtime error: integer overflow
Error: cannot open "nope"
Parse error near line 2: no such table: nope
Error near line 4: integer overflow
line 7:       ^--- unknown mode
line 8: cannot open "nope"
Usage: .headers on|off
Unknown option: "--x\"""",
    "psql": r"""
ERROR:  syntax error at or near "selec"
postgres-# ERROR:  syntax error at or near "selec"
psql:f:1: ERROR:  column "zz" does not exist
invalid command \zz
\pset: unknown option: zz
zz: No such file or directory""",
    "mariadb": """
ERROR 1049 (42000): Unknown database 'zz'
    -> ERROR 1049 (42000): Unknown database 'zz'
ERROR: Failed to open file 'zz', error: 2""",
    "sqlplus": """
ERROR at line 1:
  2    3  ORA-00942: table or view does not exist
SP2-0042: unknown command "zz" - rest of line ignored.
Warning: Procedure created with compilation errors.""",
    "sbcl": """
* debugger invoked on a SB-INT:SIMPLE-READER-ERROR in thread
; caught ERROR:""",
    "ecl": "Condition of type: SIMPLE-TYPE-ERROR",
    "clisp": "*** - CAR: 1 is not a list",
    "ccl": "> Error: Unbound variable: ZZ",
    "guile": """
While reading expression:
While compiling expression:
Unknown meta command: zz
Entering a new prompt.  Type `,bt' for a backtrace or `,q' to continue.""",
    "csi": """
Error: unbound variable: zz
undefined toplevel command (unquote zz) - enter `,?' for help""",
    "chezscheme": """
Exception: variable zz is not bound
Exception in car: 1 is not a pair
Exception occurred with non-condition value 1""",
    "mit-scheme": ";To continue, call RESTART with an option number:",
    "racket": """
zz: undefined;
  context...:
uncaught exception: 1""",
    "gosh": "*** UNBOUND-VARIABLE-ERROR: unbound variable: zz",
    "clojure": """
Syntax error compiling at (REPL:0:0).
user=> Execution error (ArithmeticException) at user/eval1 (REPL:1).
Syntax error macroexpanding clojure.core/let at (REPL:1:1).
Error printing return value (ArithmeticException) at clojure.lang.Numbers/divide (Numbers.java:190).
""",
    "bb": "java.lang.ArithmeticException: Divide by zero [at <repl>:1:1]",
    "ocaml": """
Error: Unbound value zz
    Exception: Division_by_zero.
Unknown directive `zz'.
Cannot find file zz.
Stack overflow during evaluation (looping recursion?).""",
    "sml": """
= stdIn:1.2-1.4 Error: unbound variable or constructor: zz
uncaught exception Div [divide by zero]""",
    "poly": """
Static Errors
# Exception- Div raised""",
    "swipl": """
ERROR: Unknown procedure: zz/0 (DWIM could not correct goal)
|    ERROR: Syntax error: Operator expected""",
    "sicstus": "! Existence error in user:zz/0",
    "tclsh": """
invalid command name "zz"
% can't read "zz": no such variable
divide by zero
wrong # args: should be "set varName ?newValue?"
bad option "-x": must be -ascii, -command, -decreasing
couldn't read file "zz": no such file or directory
in expression "1+_@_"
expected integer but got "b"
unknown or ambiguous subcommand "zz": must be bytelength, cat
can't use non-numeric string as operand of "+"
can't find package zz""",
    "dash": """
dash: 1: zz: not found
> /bin/dash: 2: cd: can't cd to /zz""",
    "python": """
... Traceback (most recent call last):
SyntaxError: invalid syntax""",
    "node": """
Uncaught ReferenceError: zz is not defined
... Uncaught 1
Invalid REPL keyword""",
    "lua": """
>> stdin:1: unexpected symbol near '1'
stack traceback:""",
    "gdb": """
Undefined command: "zz".  Try "help".
Undefined info command: "zz".  Try "help info".
No symbol table is loaded.  Use the "file" command.
No symbol "zz" in current context.
Division by zero
A syntax error in expression, near `1'.
No stack.
0x0:\tCannot access memory at address 0x0
Function "zz" not defined.
>Error while executing Python code.
No breakpoint number 9.
The program is not being run.""",
    "gnuplot": """
               ^
         undefined variable: zz
         No data in plot""",
    "ghci": """
<interactive>:1:1: error: Variable not in scope: zz
*** Exception: divide by zero
unknown command ':zz'""",
    "bc": """
Runtime error (func=(main), adr=3): Divide by zero
(standard_in) 2: syntax error""",
    "dc": "dc: stack empty",
    "ed": "?",
    "perl": """
Illegal division by zero at (eval 11)[/usr/share/perl/5.36/perl5db.pl:742] line 2.""",
    "maxima": """
 -- an error. To debug this try: debugmode(true);
incorrect syntax: 1 is not an infix operator
Maxima encountered a Lisp error:""",
    "coqtop": "Coq < Error: The reference zz was not found in the current environment.",
    "jdb": """
Unrecognized command: 'zz'.  Try help...
Command 'print' is not valid until the VM is started with the 'run' command
com.sun.tools.example.debug.expr.ParseException: Name unknown: zz""",
    "yaegi": """
1:28: undefined: zz
1:28: panic""",
    "js": """
typein:1:1 ReferenceError: zz is not defined
typein:3:1 uncaught exception: 1
js: uncaught JavaScript runtime exception: ReferenceError: "zz" is not defined.
js: "<stdin>", line 3: missing ; before statement""",
    "jsc": "Exception: ReferenceError: Can't find variable: zz",
    "qjs": """
ReferenceError: 'zz' is not defined
Throw: 1""",
    "d8": "(d8):1: ReferenceError: zz is not defined",
    "ftp": """
?Invalid command.
Not connected.
550 No such file or directory.""",
    "lftp": """
Unknown command `zz'.
ls: Not connected""",
    "sftp": """
Invalid command.
File "/tmp/zz" not found.
stat remote: No such file or directory""",
    "rman": "RMAN-00569: =============== ERROR MESSAGE STACK FOLLOWS ===============",
    "dgmgrl": "ORA-01017: invalid username/password; logon denied",
    "asmcmd": "ASMCMD-8002: entry 'zz' does not exist in directory '+DATA/'",
    "ggsci": "ERROR: Invalid command.",
    "q": "'type",
    "k": "'length",
    "jconsole": "|domain error",
    "idris2": "Error: Undefined name zz.",
}
ORDINARY_OUTPUT = """
42
error
Error
1|Error: disk full|2024-01-01
| 3 | ERROR: disk full |
 ERROR:  disk full
"Error: disk full"
line 3: a poem
val e : (int, string) result = Error "x"
exception Error of string
can't stop now
No errors
512 bytes received in 00:00 (1.2 MiB/s)
226 Transfer complete.
12:30:45
$1 = <error: Cannot access memory at address 0x0>
         warning: Skipping data file with no valid points
Use of uninitialized value $x in print at (eval 9)[/usr/share/perl/5.36/perl5db.pl:742] line 2.
RMAN-08137: warning: archived log not deleted
      ORA-16810: multiple errors or warnings detected for the member"""

# Each row has the entries that hold a password, and then those that do not.
PASSWORDS = {
    "rman": (
        [
            "connect target sys/pw",
            "CONNECT CATALOG rc/pw@cat;",
            'connect auxiliary "sys/pw as sysbackup"',
            "connect target '\"sbu/pw@db as sysbackup\"'",
            "connect rcvcat rc/pw",
            "connect target\n  sys/pw",
            "allocate channel c1 device type disk connect 'sys/pw';",
            "import catalog rc/pw@old;",
            "SET ENCRYPTION ON IDENTIFIED BY pw ONLY;",
            "set decryption identified by'pw';",
        ],
        [
            "connect target /",
            "connect target sys@db:1521/orcl",
            "catalog start with '/u01/backup';",
            "backup database format '/u01/%U';",
            "set encryption on;",
            "@scripts/nightly.rman",
        ],
    ),
    "dgmgrl": (
        ["connect sys/pw", 'connect "sys"/"p w"@db as sysdg;', "sys/pw as sysdba"],
        ["connect /", "connect / as sysdg", "connect sys@db", "connect /@db", "show configuration"],
    ),
    "ggsci": (
        [
            "DBLOGIN USERID gg, PASSWORD pw",
            "dblogin userid gg/pw",
            "miningdblogin userid c##gg@db password pw",
            "ENCRYPT PASSWORD pw AES128 ENCRYPTKEY key1",
            "alter credentialstore add user gg@db password pw alias gg",
        ],
        ["dblogin useridalias gg", "info all", "obey dirprm/start.oby", "help encrypt password"],
    ),
    "asmcmd": (
        [
            "pwcreate --asm +DATA/orapwasm pw",
            "orapwusr --add --privilege sysdba bob pw",
            "cp +DATA/a.dbf sys/pw@far.+ASM:+DATA/a.dbf",
        ],
        ["ls +DATA/orcl/PASSWORD", "pwget --asm", "lspwusr", "cp +DATA/a sys@far.+ASM:+DATA/a"],
    ),
    "ftp": (
        ["user me pw", "us me pw", "quote PASS pw", "quote acct pw", "account pw", "acc pw",
         "proxy user me pw", "open ftp://me:pw@localhost/"],
        ["user me", "account", "quote PASV", "passive on", "get user list", "ascii",
         "open ftp://me@localhost:2121/"],
    ),
    "lftp": (
        ["user me pw", "login me pw", "open -u me,pw localhost", "open localhost; user me pw",
         "open --user me --password pw localhost", "set ftp:proxy-password pw", "quote PASS pw"],
        ["user me", "user me; ls", "open -u me localhost", "set ftp:passive-mode on"],
    ),
}  # fmt: skip


def options_for(command):
    return resolve(Options(command.split(), []), [], pytest.fail)


def matching(patterns, texts):
    return [text for text in texts if any(re.search(pattern, text) for pattern in patterns)]


def lines(text):
    return text.strip("\n").split("\n")


def test_other_names_get_the_profile():
    assert {name: options_for(name).profile for name in OTHER_NAMES} == OTHER_NAMES


def test_programs_with_similar_names_get_none():
    assert [name for name in STRANGERS.split() if options_for(name).profile] == []


@pytest.mark.parametrize("name", SCRIPTS)
def test_script_is_told_from_the_repl(name):
    scripts, repls = SCRIPTS[name]
    found = [each for each in scripts + repls if options_for(f"{name} {each}").runs_script]
    assert found == scripts


@pytest.mark.parametrize("name", PROMPTS)
def test_prompts_are_told_apart(name):
    options = options_for(name)
    main, further = PROMPTS[name]
    questions = QUESTIONS.get(name, [])
    prompts = main + further + questions + DATA_PROMPTS
    assert matching(options.repl_prompt, prompts) == (main if options.repl_prompt else [])
    assert matching(options.continue_prompt, prompts) == further
    assert matching(options.question_prompt, main + further + questions) == questions


@pytest.mark.parametrize("name", ERRORS)
def test_errors_are_told_from_ordinary_output(name):
    errors = lines(ERRORS[name])
    assert matching(options_for(name).error_output, errors + lines(ORDINARY_OUTPUT)) == errors


@pytest.mark.parametrize("name", ERRORS)
def test_saved_script_has_an_extension(name):
    assert re.fullmatch(r"\.[a-z]+", options_for(name).multi_line_ext)


@pytest.mark.parametrize("name", PASSWORDS)
def test_passwords_are_found(name):
    secret, harmless = PASSWORDS[name]
    options = options_for(name)

    def holds_password(entry):
        finder = PasswordStatementFinder(options)
        finder.finds_one_in("help")
        return finder.finds_one_in(entry)

    assert list(filter(holds_password, secret + harmless)) == secret
