"""The rules of keying and running in which the calculators differ. Each model's specification turns on its own."""

from typing import NamedTuple


class Behaviour(NamedTuple):
    """One switch for each rule. The comment above it says what happens when it is True.

    Code that is shared between the models asks these switches, and never tests a model's name.
    """

    # ── Keying in a number ──
    # A number that starts with the point shows as `.5`, and not as `0.5`.
    omits_leading_zero: bool = False
    # CHS turns 0 into −0.
    has_negative_zero: bool = False
    # CHS enables stack lift, when it is not part of a number that is being keyed in.
    change_sign_enables_lift: bool = False
    # A point after EEX starts a new number. Otherwise it is ignored.
    point_after_exponent_restarts: bool = False
    # A second EEX sets the exponent back to 00. Otherwise it is ignored.
    second_eex_clears_exponent: bool = False
    # EEX after nothing but zeros starts a new number, which lifts the stack again.
    eex_restarts_on_zero: bool = False
    # EEX makes the mantissa 1 if the digits that fit beside an exponent are all zeros, so `.00000002 EEX` is 1.
    eex_checks_shown_digits: bool = False
    # A number with nine leading zeros gets a wrong exponent, so `.000000009 EEX 9` is 0.9.
    exponent_misplaces_tenth_digit: bool = False
    # A program stops in an exponent that is out of range, or that it keys in straight after an underflow.
    range_stops_exponent_entry: bool = False

    # ── Key sequences ──
    # A number is ended by a prefix key that leads nowhere, and by each key that cannot be stored, such as BST.
    prefix_ends_entry: bool = False
    # An unfinished key sequence can be finished after the switch has moved to PRGM.
    prefix_survives_switch: bool = False
    # ÷ after an unfinished STO sequence takes the place of all but the STO, so `STO + ÷ 1` is STO ÷ 1.
    divide_rejoins_store: bool = False
    # `GTO . 07` moves to step 07.
    goes_to_step_by_point: bool = False
    # GTO is still pending during `GTO . nnn`: `f A` then makes it GTO a, and a point starts the digits again.
    label_can_follow_point: bool = False

    # ── Errors ──
    # The key after an Error clears it, and does nothing else.
    key_only_clears_error: bool = False
    # An Error clears X, after LAST x has been saved and the stack has dropped. Otherwise it changes nothing.
    error_clears_x: bool = False
    # A register that overflows shows OF. Otherwise STO + shows Error, and Σ+ shows nothing.
    register_overflow_shows_of: bool = False
    # A running program that overflows stays on that step. Otherwise it stops on the next.
    overflow_stays_on_step: bool = False
    # SST moves on past a step that shows Error. Otherwise it stays on that step.
    single_step_passes_error: bool = False

    # ── Program memory ──
    # A step that is stored pushes the later ones down. Otherwise it overwrites the next step.
    inserts_steps: bool = False
    # Storing a step enables stack lift.
    storing_enables_lift: bool = False
    # `GTO . 07` enables stack lift, and so does BST in RUN mode.
    moving_enables_lift: bool = False
    # Clearing the program enables stack lift.
    clearing_enables_lift: bool = False
    # The first step follows the last. Otherwise a program stops at the end of memory.
    memory_is_circular: bool = False
    # PRGM mode shows the keycodes of an unfinished key sequence.
    shows_pending_keys: bool = False
    # Clearing the program also resets the display format, the angle mode and the flags.
    clearing_resets_modes: bool = False
    # In RUN mode, the key that clears the program goes to the top of memory. Otherwise it does nothing there.
    clearing_in_run_mode_rewinds: bool = False

    # ── Running ──
    # R/S ends a number that is being keyed in. Otherwise the program's first digits are added to that number.
    run_key_ends_entry: bool = False
    # The keys work during a PAUSE. Otherwise any key stops the program.
    takes_keys_in_pause: bool = False

    # ── The display ──
    # A number that would round up to 1e100 gets as few extra digits as prevent that. Otherwise it gets them all.
    widens_by_one: bool = False
    # A number that FIX cannot show appears with every digit. Otherwise it appears with FIX's number of places.
    fix_overflows_in_full: bool = False
    # If the last key before the switch moves to RUN was 8 or 9, a number that rounds up to a power of ten shows one
    # digit more in SCI and ENG.
    carry_widens_after_8_or_9: bool = False
