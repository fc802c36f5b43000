"""The pages, by their paths in the address. Paths are released, so they never change."""

from pwcc.explorer.stage_pictures import STAGES

OVERVIEW = ""
STRIP = {OVERVIEW: "Overview"} | {stage.key: stage.title for stage in STAGES}
MENU = {
    "Stages": STRIP,
    "Learn": {"lessons": "Lessons"},
    "Analyse": {
        "proof": "The proof, checked",
        "theory": "Theory against practice",
        "compare": "Compare runs",
        "baselines": "Baselines",
        "hunt": "Hunt and shrink",
    },
    "Your data": {"import_data": "Import", "edit": "Edit", "share": "Share and export"},
}
TITLES = {page: title for pages in MENU.values() for page, title in pages.items()}
# The pages that have a presenter's view, in the order of its arrows.
PRESENTABLE = tuple(STRIP)
