;;; This lists MIT Scheme's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.

(define (record . fields)
  (for-each (lambda (field) (write-string field) (write-char (integer->char 31))) fields)
  (write-char (integer->char 30)))

(define (signature name procedure)
  (let* ((arity (procedure-arity procedure))
         (least (procedure-arity-min arity))
         (most (procedure-arity-max arity))
         (optional (if (and most (> most least)) `(#!optional ,@(make-list (- most least) '_)) '())))
    (write-to-string `(,name ,@(make-list least '_) ,@optional . ,(if most '() 'rest)))))

(record)
(for-each (lambda (name)
            (let ((type (environment-reference-type system-global-environment name))
                  (text (symbol->string name)))
              (cond ((eq? type 'macro) (record "" text "syntax"))
                    ((not (eq? type 'normal)))
                    ((procedure? (environment-lookup system-global-environment name))
                     (record "" text "procedure"
                             (signature name (environment-lookup system-global-environment name))))
                    (else (record "" text "variable")))))
          (environment-bound-names system-global-environment))
(flush-output)
(%exit 0)
