"""Each way of laying out a step that the importer reads."""

FORMS = [
    "{name}",
    "\t{prefix}{name}\t// a comment",
    "{name}   an unmarked comment",
    "{name} (in brackets) and more",
    "{n} {name}",
    "{n:02} {prefix}{name}",
    "{n:02}{prefix} {name}",
    "{n:03}  {name} ; a comment",
    "{n:2}  : {name}   # a comment",
    "{n}. {name}",
    "{n}) {name}",
    "({n:02}) {name}",
    "[{n:02}] {name}",
    "{n:02}- {name}",
    "{n:02}-{name}",
    "{n:02} – {name}",
    "{codes} {prefix}{name}",
    "{codes}",
    "{name} {codes}",
    "{name}\t{codes}",
    "{n:02} {codes}",
    "{n:02}-{codes}",
    "{n:02} {codes} {prefix}{name}",
    "{n} {codes} {name}",
    "{n:02}\t{codes}\t{name}\t(a note)",
    "{n:03}: {codes:9}: {name}",
    "{n:02} {name} {codes}",
    "{n:02}  {name:9}  {codes:>8}  a comment",
    "{n}. {prefix}{name:9} // {codes:>8}",
    "{n:03} - {commas} {name}",
    "{n:03} {{ {codes} }} {prefix}{name}",
    '"{codes}" 5f {n:03} {name}',
    "| {n:02} | {codes} | {name} | a comment |",
    '5f "{codes}" {n:03}: {name}',
    '{n:02} "{codes}" {name}',
    "{n:02} {name} ({codes})",
    "{name} [{codes}]",
    "{n},{codes},{name}",
    "{n:02}\xa0\xa0{name}\u200b",
]


def lines_in(form, steps):
    """A line for each step, given as its keycodes, its prefix and its name."""
    return [
        form.format(n=n, codes=codes, commas=codes.replace(" ", ","), prefix=prefix, name=name)
        for n, (codes, prefix, name) in enumerate(steps, 1)
    ]


def is_numbered(form):
    return "{n" in form.replace("{name", "")
