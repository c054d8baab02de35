% This lists SWI-Prolog's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.

record(Fields) :-
    forall(member(Field, Fields), format("~w\x1f\", [Field])),
    format("\x1e\").

predicate(Home, Name, Arity) :-
    functor(Head, Name, Arity),
    term_variables(Head, Parameters),
    maplist(=('_'), Parameters),
    format(string(Signature), "~W", [Head, [ignore_ops(true), spacing(next_argument)]]),
    record([Home, Name, predicate, Signature]).

is_word(Name) :-
    sub_atom(Name, 0, 1, _, First),
    char_type(First, lower).

main :-
    record([]),
    forall(( predicate_property(system:Head, defined), functor(Head, Name, Arity), is_word(Name) ),
           predicate('', Name, Arity)),
    % Predicates in the library's index are autoloaded, so they need no module prefix.
    forall(( '$in_library'(Name, Arity, File), is_word(Name), file_base_name(File, Module) ),
           ( predicate('', Name, Arity), predicate(Module, Name, Arity) )),
    forall(distinct(Source, source(Source)), record(['', Source, source])),
    forall(distinct(Library, library(Library, Path)), record([file, Library, file, '', Path])).

% The name of a library in a subfolder is a path, such as dcg/basics.
library(Name, Path) :-
    absolute_file_name(library(.), Folder, [file_type(directory), solutions(all)]),
    member(Files, ['*.pl', '*/*.pl', '*/*/*.pl']),
    atom_concat(Folder, '/', Start),
    atom_concat(Start, Files, Pattern),
    expand_file_name(Pattern, Paths),
    member(Path, Paths),
    file_base_name(Path, Base),
    is_word(Base),  % INDEX.pl and MKINDEX.pl are not libraries.
    atom_concat(Start, File, Path),
    file_name_extension(Name, _, File).

source(Path) :-
    '$in_library'(_, _, File),
    file_name_extension(File, pl, Path).
source(Path) :-
    absolute_file_name(swi(boot), Folder),
    atom_concat(Folder, '/*.pl', Pattern),
    expand_file_name(Pattern, Paths),
    member(Path, Paths).
