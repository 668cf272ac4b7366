"""The calculator itself, drawn from its model's specification."""
