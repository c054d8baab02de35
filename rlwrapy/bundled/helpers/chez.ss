;;; This lists Chez Scheme's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.

(define (record . fields)
  (for-each (lambda (field) (display field) (display #\x1f)) fields)
  (display #\x1e))

;; Chez knows how many arguments a procedure takes, but not their names.
(define (signatures name mask)
  (let next ([count 0] [mask mask])
    (let ([parameters (make-list count '_)])
      (cond [(or (zero? mask) (> count 12)) ""]
            [(= mask -1) (format "~a" `(,name ,@parameters . rest))]
            [(odd? mask) (format "~a~%~a" `(,name ,@parameters) (next (+ count 1) (ash mask -1)))]
            [else (next (+ count 1) (ash mask -1))]))))

(record)
(for-each (lambda (name)
            (let ([value (and (top-level-bound? name) (top-level-value name))])
              (if (procedure? value)
                  (record "" name "procedure" (signatures name (procedure-arity-mask value)))
                  (record "" name "syntax"))))
          (environment-symbols (scheme-environment)))
