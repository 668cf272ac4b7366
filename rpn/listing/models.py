from rpn.machine.models import is_printing_twin, registration

TWINS = {"HP-97": "HP-67", "HP-19C": "HP-29C"}


def proper_name(name: str) -> str:
    r = registration(name)
    return name if not r else r.printing_twin if is_printing_twin(name) else r.name
