"""All that is drawn beside the calculator, as functions of the view and of the room that there is."""
