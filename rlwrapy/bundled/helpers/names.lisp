;;; This lists Common Lisp's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.
;;; If RLWRAPY_LIVE names a descriptor, it answers queries there: see rlwrapy/symbols/live.py.

(cl:defpackage #:rlwrapy-helper (:use #:common-lisp))
(cl:in-package #:rlwrapy-helper)

(defun record (out &rest fields)
  (dolist (field fields)
    (write-string (or field "") out)
    (write-char (code-char 31) out))
  (write-char (code-char 30) out))

(defun home-name (package)
  (string-downcase (package-name package)))

(defun kind (symbol)
  (cond ((keywordp symbol) "keyword")
        ((special-operator-p symbol) "special form")
        ((macro-function symbol) "macro")
        ((fboundp symbol) "function")
        ((boundp symbol) (if (constantp symbol) "constant" "variable"))
        ((find-class symbol nil) "class")))

(defun lambda-list (symbol)
  #+sbcl (let ((function (or (macro-function symbol) (fdefinition symbol))))
           (cond ((special-operator-p symbol)
                  (sb-kernel:%fun-lambda-list (sb-int:info :function :ir1-convert symbol)))
                 ((typep function 'generic-function) (sb-mop:generic-function-lambda-list function))
                 (t (sb-kernel:%fun-lambda-list function))))
  #+ecl (multiple-value-bind (list is-known) (ext:function-lambda-list symbol)
          (if is-known list :unknown))
  #+clisp (ext:arglist symbol))

(defun without-defaults (lambda-list)
  (loop with has-defaults = nil
        for rest = lambda-list then (cdr rest)
        for each = (if (consp rest) (car rest) (return (append result rest)))
        when (eq each '&aux) return result
        when (member each '(&optional &key)) do (setf has-defaults t)
        do (loop while (and has-defaults (consp each)) do (setf each (car each)))
        collect each into result))

(defun signature (symbol)
  (let ((parameters (if (fboundp symbol) (lambda-list symbol) :unknown))
        (*print-pretty* nil) (*print-length* nil) (*print-level* nil) (*print-circle* nil))
    (when (listp parameters)
      (format nil "~(~a~)" (cons symbol (without-defaults parameters))))))

(defun explain (out home symbol)
  (record out home (string-downcase symbol) (or (kind symbol) "symbol")
          (ignore-errors (signature symbol))
          (ignore-errors (some (lambda (type) (documentation symbol type))
                               '(function variable type)))))

(defun list-packages (out)
  (dolist (package (list-all-packages))
    (dolist (name (cons (package-name package) (package-nicknames package)))
      (record out (home-name package) (string-downcase name) "alias"))))

(defun list-library (out)
  #+sbcl (dolist (module '(:sb-posix :sb-bsd-sockets :sb-introspect :sb-sprof :asdf))
           (ignore-errors (let ((*standard-output* (make-broadcast-stream))) (require module))))
  (record out)
  (list-packages out)
  (dolist (package (package-use-list :common-lisp-user))
    (record out (home-name package) "" "use"))
  (dolist (package (remove (find-package :keyword) (list-all-packages)))
    (do-external-symbols (symbol package)
      (explain out (home-name package) symbol))))

#+sbcl
(defun answer (out question home text)
  "Write the records that answer QUESTION. TEXT is compared with names, and never evaluated.
If the package name HOME ends in colons, its internal symbols are included."
  (let* ((name (string-upcase (string-right-trim ":" home)))
         (package (if (string= name "") *package* (find-package name)))
         (is-external (and (string/= name "") (not (find #\: home)))))
    (flet ((offer (symbol)
             (when (and (or is-external (kind symbol))
                        (eql 0 (search text (symbol-name symbol) :test #'char-equal)))
               (record out home (string-downcase symbol) (or (kind symbol) "symbol")))))
      (cond ((null package))
            ((string= question "explain")
             (let ((symbol (find-symbol (string-upcase text) package)))
               (when (and symbol (kind symbol)) (explain out home symbol))))
            (is-external (do-external-symbols (symbol package) (offer symbol)))
            (t (do-symbols (symbol package) (offer symbol))
               (when (string= name "") (list-packages out)))))))

#+sbcl
(defun serve (fd)
  "Answer the queries that arrive on the descriptor FD.
SBCL runs the handler in the main thread whenever it waits for input, so no thread is needed."
  (sb-alien:alien-funcall
   (sb-alien:extern-alien "fcntl" (function sb-alien:int sb-alien:int sb-alien:int sb-alien:int))
   fd 2 1) ; Set FD_CLOEXEC, which closes the descriptor on exec.
  (sb-alien:alien-funcall
   (sb-alien:extern-alien "unsetenv" (function sb-alien:int sb-alien:c-string)) "RLWRAPY_LIVE")
  (let ((stream (sb-sys:make-fd-stream fd :input t :output t :buffering :full
                                          :external-format '(:utf-8 :replacement #\?)))
        handler)
    (flet ((answer-one (fd)
             (declare (ignore fd))
             (let ((*break-on-signals* nil))
               (handler-case
                   (let ((question (read-line stream)) (home (read-line stream))
                         (text (read-line stream)))
                     (ignore-errors (answer stream question home text))
                     (write-char (code-char 4) stream)
                     (finish-output stream))
                 (error () (sb-sys:remove-fd-handler handler))))))
      (setf handler (sb-sys:add-fd-handler fd :input #'answer-one)))))

(let ((live #+sbcl (sb-ext:posix-getenv "RLWRAPY_LIVE") #-sbcl nil))
  (if live
      #+sbcl (serve (parse-integer live)) #-sbcl nil
      (list-library *standard-output*)))

(let ((ours *package*))
  (setf *package* (find-package :common-lisp-user))
  (delete-package ours))
