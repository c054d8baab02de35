# This lists Tcl's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.
# Tcl gives a command's usage only in an error message, so each command is called wrongly.

proc record {args} {
    foreach field $args { puts -nonewline "$field\x1f" }
    puts -nonewline \x1e
}

# These commands are not called: they act when given no arguments, or accept any number.
set unasked {cd exit history unknown {file tempfile} {file tempdir} {chan pipe} {interp create}}
set unasked [concat $unasked {break continue return tailcall yield yieldto}]

proc complaint {args} {
    expr {[catch {uplevel #0 $args} message] == 1 ? $message : ""}
}

proc usage {command} {
    if {$command in $::unasked} return
    foreach extra [list {} [lrepeat 20 x]] {
        if {[regexp {wrong # args: should be "(.*)"} [complaint {*}$command {*}$extra] -> text]} {
            return [string map {{" or "} \n} $text]
        }
    }
}

proc choices {args} {
    regexp {must be (.*)} [complaint {*}$args] -> listed
    expr {[info exists listed] ? [regexp -all -inline {[^\s,]+} [string map {" or " " "} $listed]] : ""}
}

set commands [lsearch -all -inline -not -regexp [info commands] {^(record|complaint|usage|choices)$}]
record
foreach command $commands {
    set is_ensemble [expr {[namespace ensemble exists $command] || $command in {interp package}}]
    set members [expr {$is_ensemble ? [choices $command ?] : ""}]
    record "" $command command [usage $command] [join $members ", "]
    foreach member $members {
        record $command $member subcommand [usage [list $command $member]]
    }
}
foreach {command arguments} {
    exec x  glob x  lsearch {x x}  lsort x  regexp {x x}  regsub {x x x}  subst x  switch {x {}}
    {string compare} {x x}  {string equal} {x x}
} {
    foreach option [choices {*}$command -? {*}$arguments] { record "$command -" $option option }
}
foreach ensemble {{binary decode} {binary encode} {info class} {info object}} {
    foreach member [choices {*}$ensemble ?] {
        record $ensemble $member subcommand [usage [list {*}$ensemble $member]]
    }
}
foreach class [choices string is ? x] { record {string is} $class class }
foreach variable {argc argv argv0 auto_path env errorCode errorInfo tcl_platform tcl_version} {
    record $ $variable variable
}

# Asking for a package that does not exist makes Tcl index all those that do.
# Tcl modules are found only by name, so the standard ones are asked for too.
foreach name {rlwrapy http msgcat platform tcltest} { complaint package require $name 9999 }
foreach name [package names] {
    foreach version [package versions $name] {
        if {[regexp {source (?:-encoding \S+ )?(/[^\s;]+)} [package ifneeded $name $version] -> path]} {
            record file $name file "" $path
        }
    }
}
