"""The rules of keying and running in which calculators differ. A model's specification lists its own."""

from typing import NamedTuple


class Behaviour(NamedTuple):
    """One switch for each rule, with a comment on what True means. Shared code asks these, never a model's name."""

    # Keying in a number
    omits_leading_zero: bool = False  # the point as a first key shows `.`, not `0.`
    has_negative_zero: bool = False  # CHS turns 0 into −0
    change_sign_enables_lift: bool = False  # when no number is being keyed in
    point_after_exponent_restarts: bool = False  # it starts a new number; otherwise it is ignored
    second_eex_clears_exponent: bool = False  # otherwise it is ignored
    eex_restarts_on_zero: bool = False  # EEX lifts the stack again unless a digit other than 0 has been keyed
    eex_checks_shown_digits: bool = False  # .00000002 EEX is 1, as only eight zeros fit beside the exponent
    exponent_misplaces_tenth_digit: bool = False  # .000000009 EEX 9 is 0.9
    range_stops_exponent_entry: bool = False  # EEX stops a program if out of range, or right after an underflow

    # Key sequences
    prefix_ends_entry: bool = False  # an abandoned prefix, and each key that acts at once, ends a number
    prefix_survives_switch: bool = False  # an unfinished sequence goes on after the switch moves to PRGM
    divide_rejoins_store: bool = False  # ÷ after an unfinished STO + takes the place of the +
    goes_to_step_by_point: bool = False  # GTO . 07 moves to a step
    label_can_follow_point: bool = False  # in GTO . nnn, f goes back to GTO f, and a point starts the digits again

    # Errors
    key_only_clears_error: bool = False  # the key after Error does nothing else
    error_clears_x: bool = False  # by then LAST x is saved and the stack has dropped; otherwise nothing changes
    register_overflow_shows_of: bool = False  # otherwise STO + shows Error, and Σ+ nothing
    overflow_stays_on_step: bool = False  # a running program stands on a step that overflows; a single step moves on

    # Program memory
    inserts_steps: bool = False  # a stored step pushes the rest down; otherwise it overwrites the next
    storing_enables_lift: bool = False
    moving_enables_lift: bool = False  # GTO . 07, and BST in RUN mode
    clearing_enables_lift: bool = False
    memory_is_circular: bool = False  # the step after the last is the first; otherwise the program stops there
    shows_pending_keys: bool = False  # in PRGM mode, as the keycodes so far
    clearing_resets_modes: bool = False  # clearing the program also resets the display, angle mode and flags
    clearing_in_run_mode_rewinds: bool = False  # it goes to the top of memory; otherwise it does nothing

    # Running
    run_key_ends_entry: bool = False  # otherwise a program's first digits join a number that is being keyed in
    takes_keys_in_pause: bool = False  # otherwise a key stops the program

    # The display
    widens_by_one: bool = False  # just under 1e100 it shows only as many more digits as it needs, not all
    fix_overflows_in_full: bool = False  # what FIX cannot show gets every digit, whatever the places
    carry_widens_after_8_or_9: bool = False  # after those keys, back in RUN mode, a rounding carry adds a digit
