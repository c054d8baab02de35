;;; This lists Clojure's names for rlwrapy. rlwrapy/languages/symbol.py describes the format.

(require '[clojure data edn pprint repl set stacktrace string test walk zip]
         '[clojure.java io shell])

(defn record [& fields]
  (doseq [field fields] (print (str field "\u001f")))
  (print "\u001e"))

(defn lines [forms]
  (clojure.string/join "\n" (map pr-str forms)))

(record)
(doseq [home ["clojure.core" "clojure.repl" "user"]]
  (record home "" "use"))
(doseq [home (all-ns)
        [name variable] (if (= (str home) "user")
                          {'pprint #'clojure.pprint/pprint 'pp #'clojure.pprint/pp}
                          (ns-publics home))
        :let [{:keys [arglists doc macro]} (meta variable)]]
  (record home name (cond macro "macro" arglists "function" :else "variable")
          (lines (map #(cons name %) (filter sequential? arglists))) doc))
(doseq [[name {:keys [forms doc]}] @#'clojure.repl/special-doc-map]
  (record "clojure.core" name "special form" (lines forms) doc))
(flush)
