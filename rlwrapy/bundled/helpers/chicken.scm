;;; This lists CHICKEN's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.

(import (chicken base) (chicken condition) (chicken string))

(define (record . fields)
  (for-each (lambda (field) (display field) (display #\x1f)) fields)
  (display #\x1e))

(record)
(for-each (lambda (name)
            (let* ((value (handle-exceptions _ #f (eval name)))
                   (known (and (procedure? value) (procedure-information value))))
              (cond ((pair? known) (record "" name "procedure" (cons name (cdr known))))
                    (else (record "" name (if (procedure? value) "procedure" "variable"))))))
          (map car (##sys#current-environment)))
(for-each (lambda (macro) (record "" (car macro) "syntax")) (##sys#macro-environment))
