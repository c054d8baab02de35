;;; Lists CHICKEN's names for rlwrapy, in the records of rlwrapy/names/records.py.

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
