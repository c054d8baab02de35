;;; This lists Guile's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.
;;; If RLWRAPY_LIVE names a descriptor, it answers queries there: see rlwrapy/symbols/live.py.

(let ()
  (define read-line (@ (ice-9 rdelim) read-line))
  (define usual-modules
    '((ice-9 binary-ports) (ice-9 control) (ice-9 exceptions) (ice-9 format) (ice-9 ftw)
      (ice-9 hash-table) (ice-9 match) (ice-9 popen) (ice-9 pretty-print) (ice-9 rdelim)
      (ice-9 receive) (ice-9 regex) (ice-9 string-fun) (ice-9 textual-ports) (ice-9 threads)
      (ice-9 vlist) (oop goops) (rnrs bytevectors) (srfi srfi-1) (srfi srfi-9) (srfi srfi-11)
      (srfi srfi-19) (srfi srfi-26) (srfi srfi-43) (srfi srfi-64) (srfi srfi-69)))

  (define (record out . fields)
    (for-each (lambda (field) (display (or field "") out) (display #\x1f out)) fields)
    (display #\x1e out))

  (define (value-of variable)
    (and (variable-bound? variable) (variable-ref variable)))

  (define (kind value)
    (cond ((macro? value) "macro") ((procedure? value) "procedure") (else "variable")))

  (define (signature name value)
    (let* ((known (and (procedure? value) ((@ (ice-9 session) procedure-arguments) value)))
           (part (lambda (key) (or (assq-ref known key) '())))
           (after (lambda (mark names) (if (null? names) '() (cons mark names))))
           (keys (map (lambda (key) (keyword->symbol (car key))) (part 'keyword))))
      (and known
           (object->string `(,name ,@(part 'required) ,@(after #:optional (part 'optional))
                                   ,@(after #:key keys) . ,(part 'rest))))))

  (define (explain out home name variable)
    (let* ((value (value-of variable))
           (procedure (if (macro? value) (macro-transformer value) value)))
      (record out home name (kind value)
              (false-if-exception (signature name value))
              (false-if-exception (procedure-documentation procedure)))))

  (define (list-files out folder words)
    "Record each module in FOLDER, with its source file unless its names are listed anyway."
    (for-each
     (lambda (entry)
       (let* ((path (in-vicinity folder entry))
              (words (append words (list (basename entry ".scm")))))
         (cond ((string-prefix? "." entry))
               ((string-suffix? ".scm" entry)
                (record out "file" (string-join words "/") "file" ""
                        (if (member (map string->symbol words) usual-modules) "" path)))
               ((eq? 'directory (stat:type (lstat path))) (list-files out path words)))))
     (or ((@ (ice-9 ftw) scandir) folder) '())))

  (define (list-library out)
    (record out)
    (module-for-each (lambda (name variable) (explain out "" name variable)) the-scm-module)
    (for-each (lambda (home)
                (false-if-exception
                 (module-for-each (lambda (name variable) (explain out home name variable))
                                  (resolve-interface home))))
              usual-modules)
    (for-each (lambda (folder) (list-files out folder '())) (list (%library-dir) (%site-dir)))
    ;; Only this file has the parameters and documentation of the procedures written in C.
    (record out "" (car (@ (ice-9 documentation) documentation-files)) "source"))

  (define module (current-module))

  (define (answer out question text)
    "Write the records that answer QUESTION. TEXT is compared with names, and never evaluated."
    (for-each (lambda (each)
                (module-for-each
                 (lambda (name variable)
                   (let ((spelled (symbol->string name)))
                     (cond ((not (variable-bound? variable)))
                           ((string=? question "explain")
                            (when (string=? text spelled) (explain out "" name variable)))
                           ((string-prefix? text spelled)
                            (record out "" name (kind (value-of variable)))))))
                 each))
              (reverse (cons module (module-uses module)))))

  (define (serve port)
    (fcntl port F_SETFD FD_CLOEXEC)
    (unsetenv "RLWRAPY_LIVE")
    (set-port-encoding! port "UTF-8")
    ;; Each thread has its own current module, so note the REPL's before each read.
    (add-hook! before-read-hook (lambda () (set! module (current-module))))
    ((@ (ice-9 threads) call-with-new-thread)
     (lambda ()
       (false-if-exception
        (while #t
          (let* ((question (read-line port)) (home (read-line port)) (text (read-line port)))
            (when (eof-object? text) (break))
            (false-if-exception (answer port question text))
            (display #\x4 port)
            (force-output port)))))))

  (if (getenv "RLWRAPY_LIVE")
      (serve (fdopen (string->number (getenv "RLWRAPY_LIVE")) "r+"))
      (list-library (current-output-port))))
