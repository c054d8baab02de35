"""What is read from a definition, with no symbol table."""

import pytest

from rlwrapy.languages import named
from rlwrapy.languages.lisp.scheme import SchemeDefinitions
from rlwrapy.languages.source import Source
from rlwrapy.languages.symbol import Symbol


@pytest.mark.parametrize(
    "text", ['(define (twice f) "Do it again." f)', '(define twice (lambda (f) "Do it again." f))']
)
def test_scheme_procedure_has_its_signature_and_documentation_in_either_form(text):
    facts = SchemeDefinitions().facts(Source(named("scheme"), text), is_file=False)
    assert list(facts) == [Symbol("", "twice", "procedure", "(twice f)", "Do it again.")]
