;;; This lists Racket's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.
#lang racket/base

(define (record . fields)
  (for ([field fields]) (printf "~a\x1f" field))
  (display "\x1e"))

;; Racket knows how many arguments a procedure takes, but not their names.
(define (signatures name mask [parameters '()])
  (define (others) (signatures name (arithmetic-shift mask -1) (cons '_ parameters)))
  (cond [(or (zero? mask) (> (length parameters) 12)) ""]
        [(= mask -1) (format "~a" `(,name ,@parameters . rest))]
        [(odd? mask) (format "~a\n~a" (cons name parameters) (others))]
        [else (others)]))

(parameterize ([current-namespace (make-base-namespace)])
  (namespace-require 'racket)
  (record)
  (for ([name (namespace-mapped-symbols)])
    (define value (namespace-variable-value name #t (lambda () #f)))
    (if (procedure? value)
        (record "" name "procedure" (signatures name (procedure-arity-mask value)))
        (record "" name (if value "variable" "syntax")))))
