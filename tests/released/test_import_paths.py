"""The names that a released package exported can still be imported from it."""

from importlib import import_module

import pytest

EXPORTED = {
    "rpn": "Calculator Listing RpnError read_listing",
    "rpn.cli": "main",
    "rpn.debugger": "HISTORY Debugger Follower Pause Script ScriptError TapeError recorded_test",
    "rpn.fisheries.files": "Hints Table TableError read_table",
    "rpn.fisheries.reference": "catch_of fishing_mortality sensitivity stock_size",
    "rpn.lessons": "SUFFIX Lesson LessonError Page bundled_lessons read_lesson",
    "rpn.listing": "Field Listing ListingError Problem Step bundled_listings parse_listing read_listing standard_form "
    "with_program with_test",
    "rpn.machine": "MAX_STEPS MODEL_NAMES Flow Instruction Machine Model ModelError State find_model",
    "rpn.symbols": "Symbols",
}


@pytest.mark.parametrize(("package", "names"), EXPORTED.items(), ids=EXPORTED)
def test_a_released_name_is_still_there(package, names):
    module = import_module(package)
    assert [name for name in names.split() if not hasattr(module, name)] == []
